// The protocol has a message called Type, so these aliases tell it from the runtime's class.
// Namespaces are never imported here: each file lists those that it depends on.
global using ContractType = Outrigger.V1.Type;
global using Kind = Outrigger.V1.Value.KindOneofCase;
global using Type = System.Type;
