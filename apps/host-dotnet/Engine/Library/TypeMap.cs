using System.Collections.Concurrent;
using System.Numerics;
using Outrigger.Engine.Values;
using Outrigger.V1;

namespace Outrigger.Engine.Library;

/// <summary>
/// Translates between the contract's types and the runtime's. A client can name only the
/// contract's.
/// </summary>
internal sealed class TypeMap(ContractIndex contract, Loader loader)
{
    private readonly Type?[] _named = new Type?[contract.TypeCount];
    private readonly ConcurrentDictionary<Type, uint?> _indexes = new();
    private readonly ConcurrentDictionary<Type, TypeRef[]> _handleTypes = new();
    private ILookup<string, uint>? _byName;

    /// <summary>
    /// Returns the class or enumeration at an index. A generic class has no type arguments.
    /// </summary>
    public Type Named(uint index)
    {
        var symbol = SymbolOf(contract.Type(index))
            ?? throw Failures.Invalid($"Type {index} is not a class.");
        return _named[index] ??= loader.Find(symbol);
    }

    /// <summary>
    /// The index of a class or an enumeration, or of its definition, if it is bound.
    /// </summary>
    public uint? IndexOf(Type type) =>
        _indexes.GetOrAdd(type, static (type, self) => self.Search(type), this);

    public ClassType? ClassOf(Type type) =>
        IndexOf(type) is { } index ? contract.Type(index).ClassType : null;

    /// <summary>Whether it is a delegate of a type that the contract lists.</summary>
    public bool IsCallable(object target) =>
        target is Delegate && ClassOf(target.GetType()) is { Invoke: not 0 };

    /// <summary>The type itself if it is bound, or else its nearest base class that is.</summary>
    public Type NearestBound(Type type) =>
        RuntimeTypes.SelfAndBases(type).FirstOrDefault(each => IndexOf(each) is not null)
        ?? typeof(object);

    /// <summary>Returns the runtime type that a client named, or fails the call.</summary>
    public Type Resolve(TypeRef reference) =>
        TryResolve(reference)
        ?? throw Failures.Invalid(
            $"Type {reference.Type} cannot be used here: it is void, or lacks its type arguments."
        );

    /// <summary>Returns null for a contract type that no single runtime type stands for.</summary>
    public Type? TryResolve(TypeRef reference) =>
        reference.Arguments.Count == 0
            ? Closed(reference.Type)
            : Generics.Close(Named(reference.Type), [.. reference.Arguments.Select(Resolve)]);

    /// <summary>
    /// Returns the <c>Handle.types</c> of an object of this type: its bound class and interfaces.
    /// </summary>
    public TypeRef[] OfHandle(Type type) =>
        _handleTypes.GetOrAdd(type, static (type, self) => self.Describe(type), this);

    private static string? SymbolOf(ContractType type) =>
        type.ClassType?.Symbol ?? type.Enumeration?.Symbol;

    private static Type? Of(Primitive primitive) =>
        primitive switch
        {
            Primitive.Bool => typeof(bool),
            Primitive.Int8 => typeof(sbyte),
            Primitive.Uint8 => typeof(byte),
            Primitive.Int16 => typeof(short),
            Primitive.Uint16 => typeof(ushort),
            Primitive.Int32 => typeof(int),
            Primitive.Uint32 => typeof(uint),
            Primitive.Int64 => typeof(long),
            Primitive.Uint64 => typeof(ulong),
            Primitive.Float32 => typeof(float),
            Primitive.Float64 => typeof(double),
            Primitive.Character => typeof(char),
            Primitive.Decimal => typeof(decimal),
            Primitive.Guid => typeof(Guid),
            Primitive.DateTime => typeof(DateTime),
            Primitive.DateTimeOffset => typeof(DateTimeOffset),
            Primitive.TimeSpan => typeof(TimeSpan),
            Primitive.BigInteger => typeof(BigInteger),
            Primitive.Any => typeof(object),
            _ => null,
        };

    // A type that travels as a value is listed under its runtime type's name, so that one table can
    // find both classes and values.
    private static string NameOf(ContractType type)
    {
        if (SymbolOf(type) is { } symbol)
        {
            return symbol[..symbol.LastIndexOf(',')];
        }

        var copied = type.Text is not null ? typeof(string) : Of(type.Primitive);
        return copied?.FullName ?? "";
    }

    /// <summary>
    /// Returns the runtime type at an index, or null if it would need more type arguments.
    /// </summary>
    private Type? Closed(uint index)
    {
        var type = contract.Type(index);
        return type.KindCase switch
        {
            ContractType.KindOneofCase.Primitive => Of(type.Primitive),
            ContractType.KindOneofCase.Text => typeof(string),
            ContractType.KindOneofCase.Enumeration or ContractType.KindOneofCase.ClassType => Named(
                index
            )
                is { ContainsGenericParameters: false } named
                ? named
                : null,
            ContractType.KindOneofCase.Sequence => type.Sequence.Rank > 1
                ? Closed(type.Sequence.Element)?.MakeArrayType((int)type.Sequence.Rank)
                : Closed(type.Sequence.Element)?.MakeArrayType(),
            ContractType.KindOneofCase.Optional => Closed(type.Optional.Value) is var value
            && value is { IsValueType: true }
                ? typeof(Nullable<>).MakeGenericType(value)
                : value,
            ContractType.KindOneofCase.Instance => CloseOver(type.Instance),
            _ => null,
        };
    }

    private Type? CloseOver(InstanceType instance)
    {
        Type[] arguments = [.. instance.Arguments.Select(Closed).OfType<Type>()];
        var definition = Named(instance.Definition);
        return arguments.Length == instance.Arguments.Count
            ? Generics.TryClose(definition, arguments)
            : null;
    }

    /// <summary>
    /// Returns the indexes of the contract's types that have this type's full name.
    /// </summary>
    private IEnumerable<uint> WithName(Type type) =>
        (
            _byName ??= Enumerable
                .Range(0, contract.TypeCount)
                .ToLookup(index => NameOf(contract.Type((uint)index)), index => (uint)index)
        )[type.FullName ?? "?"];

    private uint? Search(Type type)
    {
        var definition = RuntimeTypes.Definition(type);
        return WithName(definition)
            .Where(index =>
                SymbolOf(contract.Type(index)) is not null && Named(index) == definition
            )
            .Select(index => (uint?)index)
            .FirstOrDefault();
    }

    private TypeRef[] Describe(Type type)
    {
        var bound = NearestBound(type);
        var extra = type.GetInterfaces()
            .Where(interfaceType =>
                !interfaceType.IsAssignableFrom(bound) && IndexOf(interfaceType) is not null
            )
            .ToList();
        var implied = extra.SelectMany(interfaceType => interfaceType.GetInterfaces()).ToHashSet();
        // The client tries members in this order, so the typed interfaces go before the untyped
        // ones.
        return
        [
            .. extra
                .Except(implied)
                .OrderBy(interfaceType => !interfaceType.IsGenericType)
                .Prepend(bound)
                .Select(ReferToClass),
        ];
    }

    private TypeRef ReferToClass(Type bound) =>
        new()
        {
            Type = IndexOf(bound) ?? 0,
            Arguments = { bound.GenericTypeArguments.Select(ReferTo) },
        };

    /// <summary>
    /// Refers to a type argument. One that the contract lacks is reported as <c>object</c>.
    /// </summary>
    private TypeRef ReferTo(Type argument)
    {
        if (IndexOfValue(argument) is { } value)
        {
            return new TypeRef { Type = value };
        }

        return IndexOf(argument) is not null
            ? ReferToClass(argument)
            : new TypeRef { Type = IndexOfValue(typeof(object)) ?? 0 };
    }

    private uint? IndexOfValue(Type copied) =>
        WithName(copied)
            .Where(index => SymbolOf(contract.Type(index)) is null)
            .Select(index => (uint?)index)
            .FirstOrDefault();
}
