process.env.EFF_VM_WARNINGS = "1";
