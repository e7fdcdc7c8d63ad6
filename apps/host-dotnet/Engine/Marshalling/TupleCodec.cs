using System.Runtime.CompilerServices;
using Outrigger.Engine.Values;
using Outrigger.V1;

namespace Outrigger.Engine.Marshalling;

/// <summary>
/// The codec of tuples and key-value pairs, which travel as lists of a fixed length.
/// </summary>
internal sealed class TupleCodec(Type type, Marshaller marshaller) : Codec(type)
{
    // A tuple holds seven elements directly. Any further ones are in a nested tuple.
    private const int DirectElements = 7;

    private readonly Codec[] _elements = [.. ElementsOf(type).Select(marshaller.Codecs.For)];
    private CallPlan[]? _pair;

    public override string Expected => $"an array of {_elements.Length} items";

    public static bool Supports(Type type) =>
        type.IsGenericType
        && type.Assembly == typeof(object).Assembly
        && (
            typeof(ITuple).IsAssignableFrom(type)
            || RuntimeTypes.Definition(type) == typeof(KeyValuePair<,>)
        );

    protected override object? DecodeCore(Value value, DecodeContext decoding)
    {
        if (value.List?.Items.Count != _elements.Length)
        {
            return null;
        }

        decoding.Enter();
        object?[] items =
        [
            .. _elements.Select(
                (element, index) => element.Decode(value.List.Items[index], decoding)
            ),
        ];
        decoding.Leave();
        return Create(Type, items);
    }

    protected override Value EncodeCore(object value, EncodeContext encoding)
    {
        encoding.Enter(_elements.Length);
        var list = new V1.List();
        for (var i = 0; i < _elements.Length; i++)
        {
            list.Items.Add(
                _elements[i]
                    .Encode(value is ITuple tuple ? tuple[i] : PartOfPair(value, i), encoding)
            );
        }

        encoding.Leave();
        return new Value { List = list };
    }

    private static bool HasRest(Type type) =>
        type.GenericTypeArguments is { Length: DirectElements + 1 } all
        && Supports(all[DirectElements]);

    private static IEnumerable<Type> ElementsOf(Type type) =>
        HasRest(type)
            ? type.GenericTypeArguments[..DirectElements]
                .Concat(ElementsOf(type.GenericTypeArguments[DirectElements]))
            : type.GenericTypeArguments;

    private object? PartOfPair(object pair, int index)
    {
        _pair ??= Array.ConvertAll(["Key", "Value"], name =>
            marshaller.Plans.For(Type.GetProperty(name)!, Operation.Get)
        );
        return _pair[index].Invoke(pair, []);
    }

    private object? Create(Type tuple, object?[] items) =>
        marshaller
            .Plans.For(tuple.GetConstructor(tuple.GenericTypeArguments)!)
            .Invoke(
                null,
                HasRest(tuple)
                    ?
                    [
                        .. items[..DirectElements],
                        Create(tuple.GenericTypeArguments[DirectElements], items[DirectElements..]),
                    ]
                    : items
            );
}
