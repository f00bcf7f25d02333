# The tests of `make install` and `make deb`, which build a clone of their own.

.PHONY: test-install
CI_STEPS += test-install

## test-install: install from a clone and from the Debian packages, into a temporary folder
test-install:
	$(call require,build deb test test-install)
	MAKEFLAGS= $(PYTHON) -m unittest discover -s tests/install
