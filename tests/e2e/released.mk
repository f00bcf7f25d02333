# This test reads the libraries that lie beside the program.
run/tests/e2e/test_released_interface: $(BUILD)/libmkp.a $(BUILD)/libmkp.so
