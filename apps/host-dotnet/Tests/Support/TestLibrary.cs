using System.Reflection;
using Google.Protobuf;
using Outrigger.Engine.Configuration;
using Outrigger.Engine.Library;
using Outrigger.Engine.Marshalling;
using Outrigger.Engine.Objects;
using Outrigger.Engine.Values;
using Outrigger.Metadata;
using Outrigger.V1;

namespace Outrigger.Tests.Support;

/// <summary>
/// A library whose contract lists the public methods of one test class, with an empty handle table
/// and no client.
/// </summary>
internal sealed class TestLibrary
{
    private readonly MethodInfo[] _methods;

    public TestLibrary(Type? bound = null, ulong maxValueBytes = 1 << 30)
    {
        const BindingFlags Own =
            BindingFlags.Public | BindingFlags.Static | BindingFlags.DeclaredOnly;
        _methods = bound?.GetMethods(Own) ?? [];

        var contract = new Contract
        {
            Dotnet = new DotnetLibrary { Directory = AppContext.BaseDirectory },
        };
        contract.Types_.Add(
            new ContractType
            {
                ClassType = new ClassType { Symbol = Symbols.Of(bound ?? typeof(object)) },
            }
        );
        contract.Members.Add(_methods.Select(Describe));

        Loaded = new LoadedLibrary(new ContractIndex(contract.ToByteArray()), new Settings([]));
        Marshaller = new CodecTable(Loaded).Marshaller;
        Handles = new HandleTable(100, _ => [], cleanUp => cleanUp());

        // These tests pass no functions, so they need no facades.
        var limits = new Limits { MaxDepth = 30, MaxValueBytes = maxValueBytes };
        Marshalling = new MarshallingContext(Handles, Loaded.Types, limits, Facades: null!);
    }

    public LoadedLibrary Loaded { get; }

    public Marshaller Marshaller { get; }

    public HandleTable Handles { get; }

    public MarshallingContext Marshalling { get; }

    public Value Encode<T>(T value) =>
        Marshaller.Codecs.For(typeof(T)).Encode(value, new EncodeContext(Marshalling));

    public T Decode<T>(Value value) =>
        (T)Marshaller.Codecs.For(typeof(T)).Decode(value, new DecodeContext(Marshalling, null))!;

    /// <summary>Encodes a value, sends it through protobuf's binary form, and decodes it.</summary>
    public T RoundTrip<T>(T value) =>
        Decode<T>(Value.Parser.ParseFrom(Encode(value).ToByteArray()));

    /// <summary>
    /// Asserts that the value is refused as a <typeparamref name="T"/>, and returns the failure.
    /// </summary>
    public Failure AssertRefused<T>(Value value)
    {
        var failure = Assert.Throws<FailureException>(() => Decode<T>(value)).Failure;
        Assert.Equal(ErrorCode.InvalidArgument, failure.Code);
        return failure;
    }

    /// <summary>
    /// Returns the index of a method. Its first parameter's type picks one of several overloads.
    /// </summary>
    public uint IndexOf(string name, Type? firstParameter = null) =>
        (uint)Array.FindIndex(_methods, method =>
            method.Name == name
            && (firstParameter is null || method.GetParameters()[0].ParameterType == firstParameter)
        );

    public MemberPlanner Planner(string name, Type? firstParameter = null) =>
        Marshaller.Planner(IndexOf(name, firstParameter));

    private static Member Describe(MethodInfo method) =>
        new()
        {
            Name = method.Name,
            Symbol = Symbols.Of(method),
            Signature = new Signature
            {
                Parameters = { method.GetParameters().Select(_ => new Parameter()) },
            },
        };
}
