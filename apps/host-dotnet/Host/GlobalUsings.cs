global using Outrigger.V1;
global using ContractType = Outrigger.V1.Type;
global using Kind = Outrigger.V1.Value.KindOneofCase;
global using NativeLibrary = System.Runtime.InteropServices.NativeLibrary;
global using Type = System.Type;
