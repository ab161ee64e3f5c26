# Installs balletr and runs its tests.
source("tools/setup.R")
install_balletr(suggested = c("testthat", "withr"))
run_tests("tests/testthat")
