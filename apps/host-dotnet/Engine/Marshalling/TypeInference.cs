using System.Numerics;
using Outrigger.Engine.Library;
using Outrigger.Engine.Objects;
using Outrigger.Engine.Values;
using Outrigger.V1;

namespace Outrigger.Engine.Marshalling;

/// <summary>
/// Infers type arguments from a call's values, much as C# does from their static types.
/// </summary>
internal sealed class TypeInference(HandleTable handles, TypeMap types)
{
    private static readonly Type[] Widening =
    [
        typeof(int),
        typeof(long),
        typeof(ulong),
        typeof(BigInteger),
        typeof(double),
    ];

    // A type argument that a handle requires takes precedence over one that a plain value suggests.
    // For example, a List<float> and the number 1 give float, and not int.
    private readonly Dictionary<Type, Type> _required = [];
    private readonly Dictionary<Type, Type> _suggested = [];

    /// <summary>
    /// Records what an argument says about the type parameters in its parameter's type.
    /// </summary>
    public void Learn(Type pattern, Value? value)
    {
        if (value is null || !pattern.ContainsGenericParameters)
        {
            return;
        }

        if (pattern.IsByRef || Nullable.GetUnderlyingType(pattern) is not null)
        {
            Learn(
                pattern.GetElementType() ?? pattern.GenericTypeArguments[0],
                value.Cell is { } cell ? cell.Value : value
            );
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

    /// <summary>
    /// Returns the type arguments. A type parameter that no argument determines becomes its
    /// constraint, or else <c>object</c>.
    /// </summary>
    public Type[] Solve(Type[] parameters)
    {
        foreach (var parameter in parameters)
        {
            foreach (
                var constraint in Known(parameter) is not null
                    ? parameter.GetGenericParameterConstraints()
                    : []
            )
            {
                Match(constraint, Known(parameter)!, _suggested);
            }
        }

        return Array.ConvertAll(parameters, parameter =>
            Known(parameter)
            ?? Array.Find(parameter.GetGenericParameterConstraints(), type =>
                !type.ContainsGenericParameters && type != typeof(ValueType)
            )
            ?? typeof(object)
        );
    }

    /// <summary>Returns the narrowest type that can hold values of both types.</summary>
    private static Type CommonType(Type first, Type second)
    {
        var (left, right) = (Array.IndexOf(Widening, first), Array.IndexOf(Widening, second));
        if (left >= 0 && right >= 0)
        {
            return Widening[Math.Max(left, right)];
        }

        if (first.IsArray && second.IsArray && first != second)
        {
            return CommonType(first.GetElementType()!, second.GetElementType()!).MakeArrayType();
        }

        return RuntimeTypes
            .SelfAndBases(first)
            .FirstOrDefault(each => each != typeof(ValueType) && each.IsAssignableFrom(second))
            ?? typeof(object);
    }

    /// <summary>
    /// Finds the type parameters in a pattern by comparing it with an actual type.
    /// </summary>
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
        else if (
            pattern.IsGenericType
            && RuntimeTypes.AncestorsOf(actual, RuntimeTypes.Definition(pattern)).FirstOrDefault()
                is { } ancestor
        )
        {
            foreach (
                var (inner, argument) in pattern
                    .GetGenericArguments()
                    .Zip(ancestor.GetGenericArguments())
            )
            {
                Match(inner, argument, found);
            }
        }
    }

    private Type? Known(Type parameter) =>
        _required.GetValueOrDefault(parameter) ?? _suggested.GetValueOrDefault(parameter);

    /// <summary>Widens a type parameter's suggested type so that it also holds this one.</summary>
    private void Suggest(Type parameter, Type? type)
    {
        if (type is not null)
        {
            _suggested[parameter] = _suggested.TryGetValue(parameter, out var earlier)
                ? CommonType(earlier, type)
                : type;
        }
    }

    /// <summary>
    /// Learns from an argument whose parameter is an array or a constructed generic type.
    /// </summary>
    private void LearnParts(Type pattern, Value value)
    {
        var parts = pattern.IsArray ? [pattern.GetElementType()!] : pattern.GetGenericArguments();
        switch (value.KindCase)
        {
            case Kind.Typed:
                Learn(pattern, value.Typed.Value);
                break;
            case Kind.Handle:
                // A delegate or a comparer of a base class may stand for one of the derived class,
                // so it only suggests.
                var target = handles.Find(value.Handle.Id);
                Match(pattern, target.GetType(), target is Delegate ? _suggested : _required);
                break;
            case Kind.Bulk
                when parts[0].IsGenericParameter
                    && Formats.ElementOf(value.Bulk.Format) is { } element:
                _required.TryAdd(parts[0], element);
                break;
            case Kind.List:
                for (var i = 0; i < value.List.Items.Count; i++)
                {
                    var listItem = value.List.Items[i];
                    var isRow =
                        pattern.IsArray && pattern.GetArrayRank() > 1 && listItem.List is not null;
                    Learn(isRow ? pattern : parts[Math.Min(i, parts.Length - 1)], listItem);
                }

                break;
            case Kind.Map
                when (parts.Length == 1 ? parts[0].GetGenericArguments() : parts)
                    is [var key, var item]:
                value.Map.Keys.ToList().ForEach(each => Learn(key, each));
                value.Map.Values.ToList().ForEach(each => Learn(item, each));
                break;
            case Kind.Record:
                foreach (
                    var entry in value.Record.Entries.Where(entry =>
                        StateMembers.Find(pattern, entry.Name) is not null
                    )
                )
                {
                    Learn(
                        StateMembers.TypeOf(StateMembers.Find(pattern, entry.Name)!),
                        entry.Value
                    );
                }

                break;
        }
    }

    private Type? NaturalType(Value value) =>
        value.KindCase switch
        {
            Kind.None or Kind.Null => null,
            Kind.Handle => VisibleTypeOf(handles.Find(value.Handle.Id)),
            Kind.Typed => value.Typed.Type is { } named ? types.TryResolve(named) : null,
            Kind.List => ArrayOf(value.List),
            _ => WireValues.NaturalType(value),
        };

    /// <summary>
    /// Returns the nearest type that the contract lists. A struct that it does not list keeps its
    /// own.
    /// </summary>
    private Type VisibleTypeOf(object target)
    {
        var type = target.GetType();
        var bound = types.NearestBound(type);
        return bound == typeof(object) && type.IsValueType ? type : bound;
    }

    private Type ArrayOf(V1.List list)
    {
        var element = list
            .Items.Select(NaturalType)
            .OfType<Type>()
            .DefaultIfEmpty(typeof(object))
            .Aggregate(CommonType);
        var holdsNull = element.IsValueType && list.Items.Any(item => item.KindCase == Kind.Null);
        return (holdsNull ? typeof(object) : element).MakeArrayType();
    }
}
