using Outrigger.Engine.Library;
using Outrigger.Engine.Objects;
using Outrigger.V1;

namespace Outrigger.Engine.Marshalling;

/// <summary>
/// All that codecs may use of a session: its handles, the types that it can name, its limits and
/// its facades.
/// </summary>
internal sealed record MarshallingContext(
    HandleTable Handles,
    TypeMap Types,
    Limits Limits,
    IFacadeFactory Facades
);
