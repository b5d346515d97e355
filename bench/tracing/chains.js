import { showErrorChains } from "eff-vm/trace";

showErrorChains();
