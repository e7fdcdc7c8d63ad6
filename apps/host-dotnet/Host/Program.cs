using System.Runtime.CompilerServices;
using Outrigger.Describe;

namespace Outrigger;

internal static class Program
{
    private static int Main(string[] args)
    {
        Globalization.FallBackWithoutIcu();
        return args switch
        {
            ["describe", .. var rest] => RunDescribe(rest),
            ["probe", .. var rest] => Probe.Run(rest),
            _ => HostProcess.Run(args),
        };
    }

    // Kept apart, so that serving does not load the describer's dependencies.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int RunDescribe(string[] args) => DescribeCommand.Run(args);
}
