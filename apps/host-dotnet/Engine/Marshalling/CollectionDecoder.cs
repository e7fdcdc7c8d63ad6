using System.Collections;
using System.Collections.Immutable;
using Outrigger.Engine.Library;
using Outrigger.Engine.Values;
using Outrigger.V1;

namespace Outrigger.Engine.Marshalling;

/// <summary>Makes one of the framework's collections from an array, a map or a record.</summary>
internal sealed class CollectionDecoder(Type type, ICodecSource codecs)
{
    private readonly Type[] _arguments = type.GenericTypeArguments;

    public static bool Supports(Type type) =>
        type.Namespace?.StartsWith("System.Collections", StringComparison.Ordinal) == true
        && typeof(IEnumerable).IsAssignableFrom(type);

    /// <summary>Returns null if this kind of collection cannot be made from the value.</summary>
    public object? Create(Value value, DecodeContext decoding) =>
        value.KindCase switch
        {
            Kind.Map when value.Map.Keys.Count == value.Map.Values.Count => FromPairs(
                value.Map.Keys.Zip(value.Map.Values),
                decoding
            ),
            Kind.Record => FromPairs(
                value.Record.Entries.Select(entry =>
                    (new Value { Text = entry.Name }, entry.Value)
                ),
                decoding
            ),
            Kind.List or Kind.Bulk when _arguments.Length <= 1 => FromItems(
                _arguments is [var element] ? element : typeof(object),
                value,
                decoding
            ),
            _ => null,
        };

    private object? FromItems(Type element, Value value, DecodeContext decoding)
    {
        var items = codecs.For(element.MakeArrayType()).Decode(value, decoding);
        return Generics.Create<IBuilder>(typeof(Builder<>), element).Build(type, items!);
    }

    /// <summary>Makes a dictionary, or returns null if the wanted type cannot be one.</summary>
    private IDictionary? FromPairs(
        IEnumerable<(Value Key, Value Item)> pairs,
        DecodeContext decoding
    )
    {
        var arguments = _arguments switch
        {
            [] => [typeof(object), typeof(object)],
            [var pair] when RuntimeTypes.Definition(pair) == typeof(KeyValuePair<,>) =>
                pair.GenericTypeArguments,
            _ => _arguments,
        };
        if (arguments is not [var keyType, var itemType])
        {
            return null;
        }

        var made = type.IsInterface ? typeof(Dictionary<,>).MakeGenericType(arguments) : type;
        if (
            !type.IsAssignableFrom(made)
            || made.GetConstructor([]) is null
            || Activator.CreateInstance(made) is not IDictionary dictionary
        )
        {
            return null;
        }

        decoding.Enter();
        var (keys, items) = (codecs.For(keyType), codecs.For(itemType));
        foreach (var (key, item) in pairs)
        {
            dictionary[keys.Decode(key, decoding) ?? throw Failures.Mismatch("a key", "null")] =
                items.Decode(item, decoding);
        }

        decoding.Leave();
        return dictionary;
    }

    /// <summary>Lets code that is not generic call a <see cref="Builder{T}"/>.</summary>
    private interface IBuilder
    {
        object? Build(Type wanted, object items);
    }

    /// <summary>Makes the wanted collection from an array of items, or returns null.</summary>
    private sealed class Builder<T> : IBuilder
    {
        public object? Build(Type wanted, object items)
        {
            var list = new List<T>((T[])items);
            if (wanted.IsInstanceOfType(list))
            {
                return list;
            }

            if (wanted.IsAssignableFrom(typeof(HashSet<T>)))
            {
                return new HashSet<T>(list);
            }

            if (wanted.IsValueType)
            {
                return ToImmutable(wanted, list);
            }

            var fromList = wanted
                .GetConstructors()
                .FirstOrDefault(each =>
                    each.GetParameters() is [var only] && only.ParameterType.IsInstanceOfType(list)
                );
            return fromList?.Invoke([list]);
        }

        private static ImmutableArray<T>? ToImmutable(Type wanted, List<T> list) =>
            wanted == typeof(ImmutableArray<T>) ? [.. list] : null;
    }
}
