using System.Collections;
using System.Collections.Immutable;

namespace Outrigger;

/// <summary>Makes one of the framework's collections from an array, a map or a record.</summary>
internal sealed class Collection(Type type, Codecs codecs)
{
    private readonly Type[] _arguments = type.GenericTypeArguments;

    public static bool Suits(Type type) =>
        type.Namespace?.StartsWith("System.Collections", StringComparison.Ordinal) == true && typeof(IEnumerable).IsAssignableFrom(type);

    /// <summary>Null if this kind of collection cannot be made from the value.</summary>
    public object? Create(Value value, Inbound inbound) => value.KindCase switch
    {
        Kind.Map when value.Map.Keys.Count == value.Map.Values.Count => FromPairs(value.Map.Keys.Zip(value.Map.Values), inbound),
        Kind.Record => FromPairs(value.Record.Entries.Select(entry => (new Value { Text = entry.Name }, entry.Value)), inbound),
        Kind.List or Kind.Bulk when _arguments.Length <= 1 =>
            FromItems(_arguments is [var element] ? element : typeof(object), value, inbound),
        _ => null,
    };

    private object? FromItems(Type element, Value value, Inbound inbound)
    {
        var items = codecs.For(element.MakeArrayType()).Read(value, inbound);
        return Generics.Create<IBuilder>(typeof(Builder<>), element).Build(type, items!);
    }

    private IDictionary? FromPairs(IEnumerable<(Value Key, Value Item)> pairs, Inbound inbound)
    {
        var arguments = _arguments switch
        {
            [] => [typeof(object), typeof(object)],
            [var pair] when Ancestry.Definition(pair) == typeof(KeyValuePair<,>) => pair.GenericTypeArguments,
            _ => _arguments,
        };
        if (arguments is not [var keyType, var itemType])
        {
            return null;
        }

        var made = type.IsInterface ? typeof(Dictionary<,>).MakeGenericType(arguments) : type;
        if (!type.IsAssignableFrom(made) || made.GetConstructor([]) is null || Activator.CreateInstance(made) is not IDictionary dictionary)
        {
            return null;
        }

        inbound.Enter();
        var (keys, items) = (codecs.For(keyType), codecs.For(itemType));
        foreach (var (key, item) in pairs)
        {
            dictionary[keys.Read(key, inbound) ?? throw Failures.Mismatch("a key", "null")] = items.Read(item, inbound);
        }

        inbound.Leave();
        return dictionary;
    }

    private interface IBuilder
    {
        object? Build(Type wanted, object items);
    }

    private sealed class Builder<T> : IBuilder
    {
        public object? Build(Type wanted, object items)
        {
            var list = new List<T>((T[])items);
            return wanted.IsInstanceOfType(list) ? list
                : wanted.IsAssignableFrom(typeof(HashSet<T>)) ? new HashSet<T>(list)
                : wanted.IsValueType ? Freeze(wanted, list)
                : wanted.GetConstructors()
                    .FirstOrDefault(each => each.GetParameters() is [var only] && only.ParameterType.IsInstanceOfType(list))
                    ?.Invoke([list]);
        }

        private static ImmutableArray<T>? Freeze(Type wanted, List<T> list) => wanted == typeof(ImmutableArray<T>) ? [.. list] : null;
    }
}
