"""The mechanism as frozen records: solids, bases, points, joints, loops, masses and loads."""
