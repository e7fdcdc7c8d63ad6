using Outrigger.Engine.Callbacks;
using Outrigger.Engine.Events;
using Outrigger.Engine.Library;
using Outrigger.Engine.Marshalling;

namespace Outrigger.Engine.Session;

/// <summary>
/// The loaded library, with the caches and event handlers that all sessions share.
/// </summary>
internal sealed class ServedLibrary
{
    public ServedLibrary(LoadedLibrary library)
    {
        Contract = library.Contract;
        Marshaller = new CodecTable(library).Marshaller;
        EventHub = new EventHub(Marshaller.Plans);
        Implementations = new ImplementationFactories(library, Marshaller.Plans);
    }

    public ContractIndex Contract { get; }

    public Marshaller Marshaller { get; }

    public EventHub EventHub { get; }

    public ImplementationFactories Implementations { get; }
}
