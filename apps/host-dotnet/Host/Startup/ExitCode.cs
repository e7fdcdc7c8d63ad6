namespace Outrigger;

internal static class ExitCode
{
    public const int OutOfMemory = 70;
    public const int CannotStart = 78;
}
