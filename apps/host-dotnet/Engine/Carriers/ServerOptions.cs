using Outrigger.Engine.Configuration;
using Outrigger.Engine.Session;

namespace Outrigger.Engine.Carriers;

/// <summary>Everything that the engine gives to an <see cref="ICarrierServer"/>.</summary>
internal sealed record ServerOptions(
    Settings Settings,
    ListenAddress Address,
    TokenCheck TokenCheck,
    RpcHandler Handler
);
