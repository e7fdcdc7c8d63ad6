namespace Outrigger.Engine.Startup;

/// <summary>
/// The exit codes that host.proto defines, by which a parent learns why the host ended.
/// </summary>
internal static class ExitCode
{
    public const int OutOfMemory = 70;
    public const int CannotStart = 78;
}
