using System.Runtime.CompilerServices;

namespace Outrigger;

/// <summary>Tuples and key-value pairs, as lists of fixed length.</summary>
internal sealed class TupleCodec(Type type, Library library) : Codec(type)
{
    // From the eighth on, a tuple's elements are in a tuple of their own.
    private const int Direct = 7;

    private readonly Codec[] _elements = [.. ElementsOf(type).Select(library.Codecs.For)];
    private Plan[]? _pair;

    public override string Expected => $"an array of {_elements.Length} items";

    public static bool Suits(Type type) => type.IsGenericType && type.Assembly == typeof(object).Assembly
        && (typeof(ITuple).IsAssignableFrom(type) || Ancestry.Definition(type) == typeof(KeyValuePair<,>));

    protected override object? Decode(Value value, Inbound inbound)
    {
        if (value.List?.Items.Count != _elements.Length)
        {
            return null;
        }

        inbound.Enter();
        object?[] items = [.. _elements.Select((element, index) => element.Read(value.List.Items[index], inbound))];
        inbound.Leave();
        return Create(Type, items);
    }

    protected override Value Encode(object value, Outbound outbound)
    {
        outbound.Enter(_elements.Length);
        var list = new V1.List();
        for (var i = 0; i < _elements.Length; i++)
        {
            list.Items.Add(_elements[i].Write(value is ITuple tuple ? tuple[i] : PartOfPair(value, i), outbound));
        }

        outbound.Leave();
        return new Value { List = list };
    }

    private static bool HasRest(Type type) => type.GenericTypeArguments is { Length: Direct + 1 } all && Suits(all[Direct]);

    private static IEnumerable<Type> ElementsOf(Type type) =>
        HasRest(type)
            ? type.GenericTypeArguments[..Direct].Concat(ElementsOf(type.GenericTypeArguments[Direct]))
            : type.GenericTypeArguments;

    private object? PartOfPair(object pair, int index)
    {
        _pair ??= Array.ConvertAll(["Key", "Value"], name => library.Plans.For(Type.GetProperty(name)!, Operation.Get));
        return _pair[index].Invoke(pair, []);
    }

    private object? Create(Type tuple, object?[] items) => library.Plans.For(tuple.GetConstructor(tuple.GenericTypeArguments)!)
        .Invoke(null, HasRest(tuple) ? [.. items[..Direct], Create(tuple.GenericTypeArguments[Direct], items[Direct..])] : items);
}
