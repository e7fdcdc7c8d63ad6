using System.Runtime.InteropServices;

namespace Outrigger.Engine.Platform;

/// <summary>Replaces the default handling of the signals that would end the process.</summary>
internal sealed class Signals
{
    // A registration ends when it is collected, so each one is held here.
    private readonly List<PosixSignalRegistration> _registrations = [];

    /// <summary>Handles SIGTERM, which a service manager sends to stop the process.</summary>
    public void OnTerminate(Action handler) => Register(PosixSignal.SIGTERM, handler);

    /// <summary>
    /// Handles SIGINT and SIGHUP, which a terminal sends to a whole process group.
    /// </summary>
    public void OnInterrupt(Action handler)
    {
        Register(PosixSignal.SIGINT, handler);
        Register(PosixSignal.SIGHUP, handler);
    }

    private void Register(PosixSignal signal, Action handler)
    {
        void Handle(PosixSignalContext context)
        {
            context.Cancel = true;
            handler();
        }

        _registrations.Add(PosixSignalRegistration.Create(signal, Handle));
    }
}
