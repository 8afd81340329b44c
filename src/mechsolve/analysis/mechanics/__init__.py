"""The commands on structure and efforts: `info`, `statics` and `dynamics`."""
