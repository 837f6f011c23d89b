"""Runs fairknap beside other exact solvers on the same instances. See bench/README.md."""
