// The protocol has a message called Type, so these aliases tell it from the runtime's class.
global using ContractType = Outrigger.V1.Type;
global using Type = System.Type;
