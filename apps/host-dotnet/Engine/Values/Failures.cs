using System.Diagnostics;
using System.Globalization;
using Outrigger.Engine.Platform;
using Outrigger.V1;

namespace Outrigger.Engine.Values;

/// <summary>Builds the failures that a client sees.</summary>
internal static class Failures
{
    private const int MaxCauses = 32;
    private const int MaxTextLength = 1 << 20;

    public static FailureException Invalid(string message) =>
        new(new Failure { Code = ErrorCode.InvalidArgument, Message = message });

    /// <summary>
    /// Reports a value of the wrong type. Both arguments are phrases, such as "a string".
    /// </summary>
    public static FailureException Mismatch(string expected, string actual) =>
        new(
            new Failure
            {
                Code = ErrorCode.InvalidArgument,
                Message = $"expected {expected}, but got {actual}.",
                Expected = expected,
            }
        );

    public static FailureException Unavailable(string message) =>
        new(new Failure { Code = ErrorCode.Unavailable, Message = message });

    public static FailureException Disposed() =>
        new(new Failure { Code = ErrorCode.Disposed, Message = "The object was disposed." });

    public static Failure Cancelled() =>
        new() { Code = ErrorCode.Cancelled, Message = "The call was cancelled." };

    public static Failure Unlinked() =>
        new()
        {
            Code = ErrorCode.Unlinked,
            Message = "The call did not run, since one of its links does not hold.",
        };

    public static FailureException NestedTooDeeply() =>
        Unavailable(
            "Calls and callbacks are nested too deeply for the stack of the library's thread."
        );

    /// <summary>Reports that the limit set by <paramref name="option"/> was exceeded.</summary>
    public static Failure Limit(string option, double limit, double actual) =>
        new()
        {
            Code = ErrorCode.Limit,
            Message = string.Create(
                CultureInfo.InvariantCulture,
                $"{option} allows {limit:F0}, and this needs {actual:F0}."
            ),
            Option = option,
            Limit = limit,
            Actual = actual,
        };

    /// <summary>Returns the failure for any exception. This method never throws.</summary>
    public static Failure Of(Exception error)
    {
        if (error is FailureException rejected)
        {
            return rejected.Failure;
        }

        var failure = Describe(error, MaxCauses);
        var cause = error is TypeInitializationException { InnerException: { } inner }
            ? inner
            : error;
        if (IsMissingCode(cause))
        {
            failure.Code = ErrorCode.Unavailable;
            failure.Message = (
                cause is DllNotFoundException absent ? NativeAssets.Explain(absent) : null
            )
                ?? "The library lacks something that it needs: "
                    + $"{(failure.Cause ?? failure).Message.Trim()} "
                    + "Put it beside the assembly, and run `outrigger bind` again.";
        }

        return failure;
    }

    /// <summary>
    /// Whether the exception means that an assembly, a type or a native library is missing.
    /// </summary>
    private static bool IsMissingCode(Exception error) =>
        error switch
        {
            FileNotFoundException { FileName: { } name } => name.Contains(
                ", Culture=",
                StringComparison.Ordinal
            ),
            _ => error is TypeLoadException,
        };

    /// <summary>
    /// Describes a library's exception, with up to this many of its inner exceptions.
    /// </summary>
    private static Failure Describe(Exception error, int causes) =>
        new()
        {
            Code = ErrorCode.Library,
            Type = RuntimeTypes.Definition(error.GetType()).FullName ?? "",
            Message = MessageOf(error),
            Stack = Clip(StackOf(error)),
            Cause =
                error.InnerException is { } inner && causes > 0
                    ? Describe(inner, causes - 1)
                    : null,
        };

    /// <summary>
    /// Reads an exception's message, which is library code and so may itself throw.
    /// </summary>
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

    /// <summary>Returns the stack trace with the library's frames and without the host's.</summary>
    private static string StackOf(Exception error)
    {
        var frames = new StackTrace(error, fNeedFileInfo: true)
            .GetFrames()
            .Where(frame => frame.GetMethod()?.Module != typeof(Failures).Module);
        return new StackTrace(frames).ToString().TrimEnd();
    }

    private static string Clip(string text) =>
        text.Length <= MaxTextLength ? text : text[..MaxTextLength] + "…";
}
