// The tracer is there, and off.
import "eff-vm/trace";
