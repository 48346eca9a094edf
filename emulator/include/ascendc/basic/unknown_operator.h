// Stands in for the generated code of a kernel whose operator definition is missing.
#pragma once
#error "The tiling struct, the DTYPE_ macros and the aclnn functions come from an OpDef in op_host, which Belay could not find or run. Code that uses them is not checked."
