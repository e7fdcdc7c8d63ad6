using System.Diagnostics;
using System.Globalization;

namespace Outrigger;

/// <summary>Makes the failures that a client sees.</summary>
internal static class Failures
{
    private const int MostCauses = 32;
    private const int LongestText = 1 << 20;

    public static Refusal Invalid(string message) => new(new Failure { Code = ErrorCode.InvalidArgument, Message = message });

    public static Refusal Mismatch(string expected, string actual) =>
        new(new Failure { Code = ErrorCode.InvalidArgument, Message = $"expected {expected}, but got {actual}.", Expected = expected });

    public static Refusal Unavailable(string message) => new(new Failure { Code = ErrorCode.Unavailable, Message = message });

    public static Refusal Disposed() => new(new Failure { Code = ErrorCode.Disposed, Message = "The object was disposed." });

    public static Failure Cancelled() => new() { Code = ErrorCode.Cancelled, Message = "The call was cancelled." };

    public static Failure Limit(string option, double limit, double actual) => new()
    {
        Code = ErrorCode.Limit,
        Message = string.Create(CultureInfo.InvariantCulture, $"{option} allows {limit:F0}, and this needs {actual:F0}."),
        Option = option,
        Limit = limit,
        Actual = actual,
    };

    /// <summary>The failure for anything that was thrown. It throws nothing itself.</summary>
    public static Failure Of(Exception error)
    {
        if (error is Refusal refusal)
        {
            return refusal.Failure;
        }

        var failure = Describe(error, MostCauses);
        var cause = error is TypeInitializationException { InnerException: { } inner } ? inner : error;
        if (IsMissingCode(cause))
        {
            failure.Code = ErrorCode.Unavailable;
            failure.Message = (cause is DllNotFoundException absent ? NativeAssets.Explain(absent) : null)
                ?? $"The library lacks something that it needs: {(failure.Cause ?? failure).Message.Trim()} "
                + "Put it beside the assembly, and run `outrigger bind` again.";
        }

        return failure;
    }

    private static bool IsMissingCode(Exception error) => error switch
    {
        FileNotFoundException { FileName: { } name } => name.Contains(", Culture=", StringComparison.Ordinal),
        _ => error is TypeLoadException,
    };

    private static Failure Describe(Exception error, int causes) => new()
    {
        Code = ErrorCode.Library,
        Type = Ancestry.Definition(error.GetType()).FullName ?? "",
        Message = MessageOf(error),
        Stack = Clip(StackOf(error)),
        Cause = error.InnerException is { } inner && causes > 0 ? Describe(inner, causes - 1) : null,
    };

    private static string MessageOf(Exception error)
    {
        try
        {
            return Clip(error.Message ?? "");
        }
        catch (Exception second)
        {
            return $"Reading its message threw {second.GetType()}.";
        }
    }

    /// <summary>The library's frames, without the host's.</summary>
    private static string StackOf(Exception error)
    {
        var frames = new StackTrace(error, fNeedFileInfo: true).GetFrames()
            .Where(frame => frame.GetMethod()?.Module != typeof(Failures).Module);
        return new StackTrace(frames).ToString().TrimEnd();
    }

    private static string Clip(string text) => text.Length <= LongestText ? text : text[..LongestText] + "…";
}
