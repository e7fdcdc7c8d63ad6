using Outrigger.Engine.Marshalling;
using Outrigger.Engine.Values;
using Outrigger.Tests.Support;
using Outrigger.V1;

namespace Outrigger.Tests.Marshalling;

/// <summary>
/// Tests how parameters and results are classified, and how type arguments and overloads are
/// chosen.
/// </summary>
public sealed class CallPlanTests
{
    private readonly TestLibrary _library = new(typeof(Sample));

    [Theory]
    [InlineData(0, typeof(int), false, false)]
    [InlineData(1, typeof(int), true, false)]
    [InlineData(2, typeof(int), true, false)]
    [InlineData(3, typeof(int), false, false)]
    [InlineData(4, typeof(byte[]), false, true)]
    [InlineData(5, typeof(byte[]), false, false)]
    [InlineData(6, typeof(string), false, false)]
    [InlineData(7, typeof(Memory<byte>), false, true)]
    public void AParameterIsClassifiedByHowItIsPassed(
        int index,
        Type boxedAs,
        bool isCell,
        bool isWritable
    )
    {
        var parameter = PlanOf(nameof(Sample.Passing)).Parameters[index];
        Assert.Equal(
            (boxedAs, isCell, isWritable),
            (parameter.Codec.Type, parameter.IsCell, parameter.IsWritable)
        );
    }

    [Fact]
    public void AnInvokerPassesSpansAndReplacesReferences()
    {
        var filled = new byte[1];
        object?[] arguments =
        [
            1,
            2,
            0,
            4,
            filled,
            new byte[] { 9 },
            "abc",
            new Memory<byte>(new byte[5]),
        ];
        Assert.Equal(8, PlanOf(nameof(Sample.Passing)).Invoke(null, arguments));
        Assert.Equal([1, 3, 4, 4], arguments[..4]);
        Assert.Equal(9, filled[0]);
    }

    [Fact]
    public void OmittedArgumentsGetTheirDefaults()
    {
        var parameters = PlanOf(nameof(Sample.Defaults)).Parameters;
        Assert.Equal(
            [DayOfWeek.Friday, (nint)3, null],
            parameters[..3].Select(each => each.Omitted())
        );
        Assert.Equal([false, false, false, true], parameters.Select(each => each.IsCancellation));
    }

    [Theory]
    [InlineData(nameof(Sample.ReturnsVoid), false, null)]
    [InlineData(nameof(Sample.ReturnsTask), true, null)]
    [InlineData(nameof(Sample.ReturnsValueTask), true, typeof(int))]
    [InlineData(nameof(Sample.Passing), false, typeof(int))]
    public void ATaskIsPlannedAsItsResult(string method, bool isAwaited, Type? result)
    {
        var plan = PlanOf(method);
        Assert.Equal(isAwaited, plan.Task is not null);
        Assert.Equal(result, plan.Result?.Type);
    }

    [Theory]
    [InlineData(typeof(DayOfWeek), Format.Int32)]
    [InlineData(typeof(byte), Format.Uint8)]
    [InlineData(typeof(double), Format.Float64)]
    [InlineData(typeof(bool), Format.Unspecified)]
    [InlineData(typeof(decimal), Format.Unspecified)]
    public void OnlyArraysOfMachineNumbersTravelAsBlocks(Type element, Format format) =>
        Assert.Equal(format, Formats.Of(element));

    [Fact]
    public void InferenceWidensToATypeThatHoldsEveryArgument()
    {
        var one = new Value { Int32 = 1 };
        Assert.Equal(typeof(int), PlanOf(nameof(Sample.First), one, one).Result!.Type);
        Assert.Equal(
            typeof(double),
            PlanOf(nameof(Sample.First), one, new Value { Real = 0.5 }).Result!.Type
        );
        Assert.Equal(
            typeof(object),
            PlanOf(nameof(Sample.First), one, new Value { Text = "a" }).Result!.Type
        );
    }

    [Fact]
    public void AHandlesTypeArgumentTakesPrecedenceOverAValue()
    {
        var list = _library.Handles.Send(new List<float>(), owned: false);
        var plan = PlanOf(nameof(Sample.Append), list, new Value { Int32 = 1 });
        Assert.Equal(typeof(float), plan.Parameters[1].Codec.Type);
    }

    [Theory]
    [InlineData(typeof(MemoryStream), typeof(Stream))]
    [InlineData(typeof(StringWriter), typeof(IDisposable))]
    [InlineData(typeof(Version), typeof(Version))]
    public void TheMostSpecificOverloadThatAcceptsTheHandleIsChosen(Type argument, Type expected)
    {
        var handles = _library.Handles;
        var call = new Call
        {
            Arguments = { handles.Send(Activator.CreateInstance(argument)!, owned: false) },
        };
        var chosen = _library.Planner(nameof(Sample.Take), typeof(Version));
        var plan = chosen.PlanFor(call, null, handles);
        Assert.Equal(argument == typeof(Version), Overloads.AcceptsHandles(plan, call, handles));

        var corrected = Overloads.Correct(_library.Marshaller, chosen, plan, call, null, handles);
        Assert.Equal(expected, corrected.Plan.Parameters[0].Codec.Type);
    }

    private CallPlan PlanOf(string method, params Value[] arguments) =>
        _library
            .Planner(method)
            .PlanFor(new Call { Arguments = { arguments } }, null, _library.Handles);

    /// <summary>The methods that the tests plan calls of.</summary>
    internal static class Sample
    {
        public static int Passing(
            int byValue,
            ref int byReference,
            out int output,
            in int readOnly,
            Span<byte> span,
            ReadOnlySpan<byte> readOnlySpan,
            ReadOnlySpan<char> text,
            Memory<byte> memory
        )
        {
            byReference += byValue;
            output = readOnly;
            readOnlySpan.CopyTo(span);
            return text.Length + memory.Length;
        }

        public static void Defaults(
            DayOfWeek? day = DayOfWeek.Friday,
            nint size = 3,
            string? name = null,
            CancellationToken token = default
        )
        { }

        public static void ReturnsVoid() { }

        public static Task ReturnsTask() => Task.CompletedTask;

        public static ValueTask<int> ReturnsValueTask() => new(1);

        public static T First<T>(T first, T second) => first ?? second;

        public static void Append<T>(List<T> list, T item) => list.Add(item);

        public static object Take(Version value) => value;

        public static object Take(IDisposable value) => value;

        public static object Take(Stream value) => value;
    }
}
