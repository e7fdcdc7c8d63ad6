using System.Numerics;

namespace Outrigger;

/// <summary>Infers type arguments from a call's values, much as C# does from their static types.</summary>
internal sealed class Inference(Session session)
{
    private static readonly Type[] Widening = [typeof(int), typeof(long), typeof(ulong), typeof(BigInteger), typeof(double)];

    // What a handle's own type arguments demand outranks what a loose value suggests: a List<float> takes a 1.
    private readonly Dictionary<Type, Type> _demanded = [];
    private readonly Dictionary<Type, Type> _suggested = [];

    public void Learn(Type pattern, Value? value)
    {
        if (value is null || !pattern.ContainsGenericParameters)
        {
            return;
        }

        if (pattern.IsByRef || Nullable.GetUnderlyingType(pattern) is not null)
        {
            Learn(pattern.GetElementType() ?? pattern.GenericTypeArguments[0], value.Cell is { } cell ? cell.Value : value);
        }
        else if (pattern.IsGenericParameter)
        {
            Suggest(pattern, NaturalType(value));
        }
        else
        {
            LearnParts(pattern, value);
        }
    }

    /// <summary>A parameter that nothing tells of is its constraint, or else <c>object</c>.</summary>
    public Type[] Solve(Type[] parameters)
    {
        foreach (var parameter in parameters)
        {
            foreach (var constraint in Known(parameter) is not null ? parameter.GetGenericParameterConstraints() : [])
            {
                Match(constraint, Known(parameter)!, _suggested);
            }
        }

        return Array.ConvertAll(parameters, parameter => Known(parameter)
            ?? Array.Find(parameter.GetGenericParameterConstraints(), type => !type.ContainsGenericParameters && type != typeof(ValueType))
            ?? typeof(object));
    }

    private static Type Common(Type first, Type second)
    {
        var (left, right) = (Array.IndexOf(Widening, first), Array.IndexOf(Widening, second));
        return left >= 0 && right >= 0 ? Widening[Math.Max(left, right)]
            : first.IsArray && second.IsArray && first != second ? Common(first.GetElementType()!, second.GetElementType()!).MakeArrayType()
            : Ancestry.Classes(first).FirstOrDefault(each => each != typeof(ValueType) && each.IsAssignableFrom(second)) ?? typeof(object);
    }

    private static void Match(Type pattern, Type actual, Dictionary<Type, Type> found)
    {
        if (pattern.IsGenericParameter)
        {
            found.TryAdd(pattern, actual);
        }
        else if (pattern.IsArray && actual.IsArray)
        {
            Match(pattern.GetElementType()!, actual.GetElementType()!, found);
        }
        else if (pattern.IsGenericType && Ancestry.As(actual, Ancestry.Definition(pattern)).FirstOrDefault() is { } ancestor)
        {
            foreach (var (inner, argument) in pattern.GetGenericArguments().Zip(ancestor.GetGenericArguments()))
            {
                Match(inner, argument, found);
            }
        }
    }

    private Type? Known(Type parameter) => _demanded.GetValueOrDefault(parameter) ?? _suggested.GetValueOrDefault(parameter);

    private void Suggest(Type parameter, Type? type)
    {
        if (type is not null)
        {
            _suggested[parameter] = _suggested.TryGetValue(parameter, out var earlier) ? Common(earlier, type) : type;
        }
    }

    private void LearnParts(Type pattern, Value value)
    {
        var parts = pattern.IsArray ? [pattern.GetElementType()!] : pattern.GetGenericArguments();
        switch (value.KindCase)
        {
            case Kind.Typed:
                Learn(pattern, value.Typed.Value);
                break;
            case Kind.Handle:
                // A delegate or a comparer of a base class may stand for one of the derived class, so it only suggests.
                var target = session.Handles.Find(value.Handle.Id);
                Match(pattern, target.GetType(), target is Delegate ? _suggested : _demanded);
                break;
            case Kind.Bulk when parts[0].IsGenericParameter && Formats.ElementOf(value.Bulk.Format) is { } element:
                _demanded.TryAdd(parts[0], element);
                break;
            case Kind.List:
                for (var i = 0; i < value.List.Items.Count; i++)
                {
                    Learn(pattern.IsArray && pattern.GetArrayRank() > 1 && value.List.Items[i].List is not null
                        ? pattern : parts[Math.Min(i, parts.Length - 1)], value.List.Items[i]);
                }

                break;
            case Kind.Map when (parts.Length == 1 ? parts[0].GetGenericArguments() : parts) is [var key, var item]:
                value.Map.Keys.ToList().ForEach(each => Learn(key, each));
                value.Map.Values.ToList().ForEach(each => Learn(item, each));
                break;
            case Kind.Record:
                foreach (var entry in value.Record.Entries.Where(entry => RecordCodec.FindState(pattern, entry.Name) is not null))
                {
                    Learn(RecordCodec.TypeOf(RecordCodec.FindState(pattern, entry.Name)!), entry.Value);
                }

                break;
        }
    }

    private Type? NaturalType(Value value) => value.KindCase switch
    {
        Kind.None or Kind.Null => null,
        Kind.Handle => session.Handles.Find(value.Handle.Id).GetType() is var type && session.Library.Types.NearestBound(type) is var bound
            && bound == typeof(object) && type.IsValueType ? type : bound,
        Kind.Typed => value.Typed.Type is { } named ? session.Library.Types.TryResolve(named) : null,
        Kind.List => ArrayOf(value.List),
        _ => AnyCodec.NaturalType(value),
    };

    private Type ArrayOf(V1.List list)
    {
        var element = list.Items.Select(NaturalType).OfType<Type>().DefaultIfEmpty(typeof(object)).Aggregate(Common);
        var holdsNull = element.IsValueType && list.Items.Any(item => item.KindCase == Kind.Null);
        return (holdsNull ? typeof(object) : element).MakeArrayType();
    }
}
