BIN := .venv/bin
BIOME := npx --yes @biomejs/biome@2.6.11

.PHONY: run test check bench mutations fuzz validation pictures lowest pins

run: .venv/installed
	$(BIN)/take-control serve

# The tests start many processes, so bytecode is kept even where a container turns that off. Freed
# arrays are kept for reuse too, in huge pages. On two cores, a third worker gains nothing.
KEEP_MEMORY := MALLOC_MMAP_THRESHOLD_=30000000 MALLOC_TRIM_THRESHOLD_=200000000 \
	GLIBC_TUNABLES=glibc.malloc.hugetlb=1
test: .venv/installed-dev
	.ci/system-packages
	PYTHONDONTWRITEBYTECODE= OPENBLAS_NUM_THREADS=1 $(KEEP_MEMORY) $(BIN)/pytest -n 2 --dist worksteal

check: .venv/installed-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo
	$(BIOME) ci --error-on-warnings
	node --test tests/scripts/*.test.js

bench: .venv/installed-dev .venv/covasim
	.ci/system-packages
	$(BIN)/python -m tests.benchmarks $(ONLY)

mutations: .venv/installed-dev
	$(BIN)/python -m tests.stress.mutations

fuzz: .venv/installed-dev
	$(BIN)/python -m tests.stress.fuzz $(or $(SECONDS_EACH),60)

validation: .venv/installed-dev
	$(BIN)/python -m tests.reference.record

pictures: .venv/installed-dev
	.ci/system-packages
	$(BIN)/python -m tests.support.pictures

lowest: .venv/installed-dev
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python .venv/lowest
	$(BIN)/uv pip install --quiet --python .venv/lowest --resolution lowest-direct --editable '.[dask,redis]'
	$(BIN)/uv pip freeze --quiet --python .venv/lowest --exclude-editable > .venv/lowest/pins.txt
	$(BIN)/uv pip install --quiet --python .venv/lowest --constraint .venv/lowest/pins.txt --editable '.[dev]'
	.venv/lowest/bin/pytest -n 2 --ignore tests/browser $(TESTS)

pins: .venv/installed-dev
	$(BIN)/uv pip compile pyproject.toml --all-extras --universal --python-version 3.11 \
		--fork-strategy fewest --no-header --no-annotate --quiet --output-file constraints.txt

# The peer has an environment of its own, so that its dependencies cannot touch ours.
.venv/covasim: | $(BIN)/pip
	$(BIN)/python -m venv --without-pip $@
	$(BIN)/pip --python $@ install --quiet 'covasim==3.1.*' || { rm -rf $@; exit 1; }

$(BIN)/pip:
	.ci/create-venv $(PYTHON)

.venv/installed: pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --constraint constraints.txt --editable .
	touch $@

.venv/installed-dev: pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[dev]'
	touch $@ .venv/installed
