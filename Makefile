PYTHON ?= python3
PIP_FLAGS ?=
BIN = .venv/bin

.PHONY: run test lint bench messages pictures gallery

run: .venv/.installed
	$(BIN)/mechsolve velocity ericc3 --point E

test: .venv/.dev
	$(BIN)/pytest -n auto --dist worksteal

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

messages: .venv/.dev
	$(BIN)/python tools/update_catalogue.py

pictures: .venv/.installed
	mkdir -p docs/images
	$(BIN)/mechsolve draw micromoteur --at alpha=50deg --velocity A,B --lang en -o docs/images/scheme.svg
	$(BIN)/mechsolve draw came_a_galet --lang en -o docs/images/loads.svg
	$(BIN)/mechsolve draw echelle --kind isolation --isolate 1 --lang en -o docs/images/isolation.svg
	$(BIN)/mechsolve draw train_epicycloidal --lang en -o docs/images/train.svg
	$(BIN)/mechsolve animate micromoteur --steps 36 --lang en -o docs/images/motion.gif
	$(BIN)/mechsolve sweep jansen --column OF --column "norm(V(F,7/0))" --lang en \
		--plot docs/images/curves.svg >/dev/null

gallery: .venv/.installed
	LANGUAGE=fr $(BIN)/python tools/make_gallery.py

.venv/.installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install -q $(PIP_FLAGS) -e .
	touch $@

.venv/.dev: .venv/.installed
	$(BIN)/pip install -q $(PIP_FLAGS) -e '.[dev]'
	touch $@

bench: .venv/.installed
	$(BIN)/pip install -q -e '.[bench]'
	$(BIN)/python benchmarks/run.py
