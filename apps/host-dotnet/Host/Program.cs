using System.Runtime.CompilerServices;
using Outrigger.Describe;
using Outrigger.Engine.Carriers;
using Outrigger.Engine.Platform;
using Outrigger.Engine.Startup;
using Outrigger.Host.Carriers.Kestrel;

namespace Outrigger.Host;

/// <summary>
/// The host's entry point. It picks the command, and gives the engine its server.
/// </summary>
internal static class Program
{
    private static int Main(string[] args)
    {
        Globalization.FallBackWithoutIcu();
        return args switch
        {
            ["describe", .. var rest] => RunDescribe(rest),
            ["probe", .. var rest] => HealthProbe.Run(rest),
            _ => HostProcess.Run(args, CreateServer),
        };
    }

    private static KestrelServer CreateServer(ServerOptions options) =>
        new(options.Settings, options.Address, options.TokenCheck, options.Handler);

    // This is never inlined, so that serving does not load the describer's dependencies.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int RunDescribe(string[] args) => DescribeCommand.Run(args);
}
