# Each target sets up .venv first if it must. Written for GNU Make 3.81, which macOS ships.

CORES ?= all
PRESET ?= laptop
VENV ?= .venv
# On Python 3.14 some of the pinned packages must be compiled. scripts/install.sh refuses later ones.
ifndef PYTHON
PYTHON := $(shell for p in python3.13 python3.12 python3.11 python3.14 python3 python; do \
	$$p -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && echo $$p && break; done)
endif
export PYTHON NETWORK LABELS METHOD FILE CLAIM

BIN := $(VENV)/bin
FOR_RUNNING := $(VENV)/installed-run
FOR_DEVELOPMENT := $(VENV)/installed-development
SNAKEMAKE = $(BIN)/snakemake $(ARGS) --cores $(CORES) --config preset=$(PRESET)
AUDIT := -m scripts.audit
GIVEN_PRESET = $(if $(filter file,$(origin PRESET)),,--preset $(PRESET))
# trace, verify and compare need nothing but Python, so an audit does not wait for an installation.
BARE_PYTHON = $(or $(wildcard $(BIN)/python),$(PYTHON),$(error dynorc needs Python 3.11 or later))
BY_NAME := $(patsubst scripts/%/about.toml,%,$(sort $(wildcard scripts/figure_*/about.toml))) \
	tables claims scan_checks synthetic

.PHONY: help install quick paper own_network own_method test versions wheel lint docs benchmark \
	report trace verify compare crate estimate publish quotes environment rejudge notebook $(BY_NAME)

help: ## this list. Options: CORES=4, PRESET=quick|laptop|full, ARGS='more options'
	@sed -n 's/^\([a-z_]*\):.*## /make \1	/p' Makefile | expand -t 18
	@echo "make figure_4     one target by name: $(BY_NAME)"

install: $(FOR_DEVELOPMENT) ## the library, the workflow and the development tools, in .venv

quick: $(FOR_RUNNING) ## every figure at a small size, in minutes
	@$(BIN)/python -m scripts.common.quick $(ARGS) --cores $(CORES)

paper: $(FOR_RUNNING) ## every figure, table and claim
	$(SNAKEMAKE)

$(BY_NAME): $(FOR_RUNNING)
	$(SNAKEMAKE) -- $@

own_network: $(FOR_RUNNING) ## the paper's comparison on NETWORK=file [LABELS=file], with a report
	$(SNAKEMAKE) $(if $(value NETWORK),"network=$$NETWORK") $(if $(value LABELS),"labels=$$LABELS") \
		--report results/$(PRESET)/own_network.html --report-after-run -- $@

own_method: $(FOR_RUNNING) ## the function in METHOD=file.py beside the published scores
	$(SNAKEMAKE) $(if $(value METHOD),"method=$$METHOD") -- $@

test: $(FOR_DEVELOPMENT) ## the tests
	$(BIN)/python -m pytest --numprocesses $(patsubst all,auto,$(CORES)) --maxprocesses 8 \
		--dist worksteal $(ARGS)

versions: $(FOR_RUNNING) ## the library's tests on the lowest and on the newest versions allowed
	UV=$(BIN)/uv sh scripts/check_versions.sh lowest $(ARGS)
	UV=$(BIN)/uv sh scripts/check_versions.sh highest $(ARGS)

wheel: $(FOR_RUNNING) ## check that the wheel works alone, with no optional package
	UV=$(BIN)/uv sh scripts/check_wheel.sh

lint: $(FOR_DEVELOPMENT) ## ruff, mypy, snakefmt and the linter of Snakemake
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/snakefmt --check Snakefile rules
	$(BIN)/snakemake --lint

docs: $(FOR_DEVELOPMENT) ## the docs as a site, in build/site
	NO_MKDOCS_2_WARNING=1 $(BIN)/mkdocs build --strict

benchmark: $(FOR_DEVELOPMENT) ## the solver's speed beside the baselines
	$(BIN)/python -m benchmarks.speed $(ARGS)

quotes: ## write the measured numbers into the README and the docs
	@$(BARE_PYTHON) $(AUDIT).quotes

report: $(FOR_RUNNING) ## one web page with each figure, its caption and its tables, after a run
	$(SNAKEMAKE) --report results/$(PRESET)/report.html

trace: ## where FILE=figures/published/figure_4.png came from, or the verdict on CLAIM=ID
ifeq ($(value CLAIM),)
	@$(BARE_PYTHON) $(AUDIT) trace -- "$$FILE"
else
	@$(BARE_PYTHON) $(AUDIT) trace_claim $(GIVEN_PRESET) -- "$$CLAIM"
endif

verify: ## check the published results against their records
	@$(BARE_PYTHON) $(AUDIT) verify

compare: ## your own run beside the published tables and verdicts
	@$(BARE_PYTHON) $(AUDIT) compare $(GIVEN_PRESET) $(ARGS)

rejudge: $(FOR_RUNNING) ## the published tables judged again, as with ARGS=figure_3.shortfall=0.01
	@$(BIN)/python $(AUDIT) rejudge $(ARGS)

notebook: $(FOR_RUNNING) ## Jupyter, with the notebook on the published results
	$(BIN)/jupyter lab $(ARGS) notebooks/published_results.ipynb

crate: $(FOR_RUNNING) ## the published results and their records as an RO-Crate
	@$(BIN)/python $(AUDIT) crate $(ARGS)

estimate: $(FOR_RUNNING) ## the core-hours of the preset full, from measured jobs
	@$(BIN)/python $(AUDIT) estimate $(ARGS)

publish: $(FOR_RUNNING) ## copy a finished run to results/published and figures/published
	@$(BIN)/python $(AUDIT) publish --preset $(PRESET)

environment: ## write the pins of envs/run.txt into the conda environment
	@$(BARE_PYTHON) -m scripts.conda_environment

$(FOR_RUNNING): envs/run.txt
	@sh scripts/install.sh $(VENV) $<
	@touch $@

$(FOR_DEVELOPMENT): envs/development.txt
	@sh scripts/install.sh $(VENV) $<
	@touch $(FOR_RUNNING) $@
