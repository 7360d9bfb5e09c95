PYTHON ?= python3
DEV := .venv/bin/python
DEMO := .venv-demo/bin/python
LAB := .venv-lab/bin/python
ONE_THREAD := OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1

.PHONY: demo test long quick redraw docs lab student-lab slides students export notebooks studies bench

demo: .venv-demo/installed
	$(DEMO) -m lmfdb

test: .venv/installed
	$(DEV) -m scripts.dev.check

long: .venv/installed
	$(DEV) -m pytest --quiet --numprocesses=auto --dist=worksteal -m long

quick: .venv/installed
	$(DEV) -m scripts.dev.check --quick

redraw: .venv/installed
	$(DEV) -m scripts.dev.redraw $(if $(ROUNDS),--rounds $(ROUNDS))

docs: .venv/installed
	$(DEV) -m scripts.site.sphinx_site --publish

# Both open a working copy in _lab/. The slides and the student edition are made from nbs/.
lab: .venv-lab/installed
	$(LAB) -m scripts.site.lab

student-lab: .venv-lab/installed
	$(LAB) -m scripts.site.lab --students

# LESSON gives the numbers of the lessons; the default is all of them.
slides: .venv/installed
	$(DEV) -m scripts.site.slides $(LESSON)

students:
	$(PYTHON) -m scripts.site.students

# STUDIES and BENCH name the parts to run; the default is all of them.
studies: .venv/installed
	$(ONE_THREAD) $(DEV) -m scripts.studies.run $(STUDIES)
	$(DEV) -m scripts.dev.execute nbs/index.ipynb nbs/studies/*.ipynb
	$(DEV) -m scripts.site.front_figure

bench: .venv/installed
	$(ONE_THREAD) $(DEV) -m scripts.bench.run $(BENCH)
	$(DEV) -m scripts.dev.execute nbs/studies/benchmarks.ipynb

export: .venv/installed
	$(DEV) -m scripts.dev.export

# NBS names the notebooks to run; the default is all of them.
notebooks: export
	$(DEV) -m scripts.dev.execute $(NBS)


.venv-demo/installed: settings.ini setup.py
	$(PYTHON) -m venv .venv-demo
	$(DEMO) -m pip install --quiet --editable .
	touch $@

.venv-lab/installed: settings.ini setup.py
	$(PYTHON) -m venv .venv-lab
	$(LAB) -m pip install --quiet --editable ".[notebooks]"
	touch $@

.venv/installed: settings.ini setup.py
	$(PYTHON) -m venv .venv
	$(DEV) -m pip install --quiet --no-compile --editable ".[dev]"
	touch $@
