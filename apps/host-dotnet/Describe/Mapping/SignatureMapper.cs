using System.Reflection;
using Outrigger.Describe.Inspection;
using Outrigger.Metadata;

namespace Outrigger.Describe.Mapping;

/// <summary>Maps the parameters and the result of a method or a delegate.</summary>
internal sealed class SignatureMapper(ITypeMapper types)
{
    /// <summary>Maps the signature of a method that the client calls.</summary>
    public V1.Signature OfMethod(MethodBase method)
    {
        var signature = Map(method, [], Direction.In);
        foreach (var (mapped, parameter) in signature.Parameters.Zip(method.GetParameters()))
        {
            // C++/CLI returns a ref class by value through a first parameter that it marks on the
            // result.
            var returned =
                parameter.Position == 0
                && method is MethodInfo info
                && Modifiers.Of(info.ReturnParameter).Has("IsUdtReturn");
            if (
                parameter.ParameterType.IsByRef
                && (parameter is { IsOut: true, IsIn: false } || returned)
            )
            {
                mapped.Role = V1.Role.Output;
            }

            mapped.Optional =
                parameter.IsOptional
                && mapped is { Role: V1.Role.Unspecified or V1.Role.Constant, Rest: false };
        }

        return signature;
    }

    /// <summary>
    /// Maps a delegate's signature. The library calls a delegate that is passed in, so that
    /// delegate's arguments go out. For a delegate that comes out, they go in.
    /// </summary>
    public V1.Signature OfDelegate(AnnotatedType use, Direction direction) =>
        Map(use.Type.Definition().GetMethod("Invoke")!, use.Arguments, Opposite(direction));

    /// <summary>The type of a method's result, or of its task's.</summary>
    public uint ResultOf(MethodInfo method, AnnotatedType[] arguments, Direction direction)
    {
        var result = AnnotatedType
            .Of(method.ReturnParameter)
            .OrNullIf(method.ReturnParameter.Has("MaybeNullAttribute"))
            .Substitute(arguments);
        if (!IsTask(result.Type))
        {
            return types.Map(result, direction);
        }

        // A task without a result maps to void, which is index 0.
        return result.Arguments is [var value] ? types.Map(value, direction) : 0;
    }

    private static Direction Opposite(Direction direction) =>
        direction == Direction.In ? Direction.Out : Direction.In;

    private static bool IsTask(Type type) =>
        type.Namespace == "System.Threading.Tasks"
        && !type.HasElementType
        && type.BareName() is "Task" or "ValueTask";

    private static bool IsCancellation(AnnotatedType use) =>
        use.Type.Key() == "System.Threading.CancellationToken";

    private static bool IsReadOnly(ParameterInfo parameter) =>
        parameter.Has("IsReadOnlyAttribute")
        || parameter.Has("RequiresLocationAttribute")
        || Modifiers.Of(parameter).Has("IsConst");

    private V1.Signature Map(MethodBase method, AnnotatedType[] arguments, Direction direction)
    {
        if (method.CallingConvention.HasFlag(CallingConventions.VarArgs))
        {
            throw new UnbindableException("it takes a C-style variable argument list");
        }

        var signature = new V1.Signature
        {
            Parameters =
            {
                method.GetParameters().Select(parameter => Map(parameter, arguments, direction)),
            },
        };
        if (method is MethodInfo info)
        {
            signature.Result = ResultOf(info, arguments, Opposite(direction));
            signature.Asynchronous = IsTask(
                AnnotatedType.Of(info.ReturnParameter).Substitute(arguments).Type
            );
        }

        return signature;
    }

    private V1.Parameter Map(
        ParameterInfo parameter,
        AnnotatedType[] arguments,
        Direction direction
    )
    {
        var use = AnnotatedType.Of(parameter).Substitute(arguments);
        var mapped = new V1.Parameter
        {
            Name = string.IsNullOrEmpty(parameter.Name)
                ? $"arg{parameter.Position}"
                : parameter.Name,
        };
        if (IsCancellation(use))
        {
            mapped.Role = V1.Role.Cancellation;
        }
        else if (
            parameter.IsOptional
            && !parameter.Member.DeclaringType!.IsDelegate()
            && !CanMap(use, direction)
        )
        {
            // An optional parameter that cannot be mapped does not prevent binding the member. It
            // always gets its default value.
            mapped.Role = V1.Role.Constant;
        }
        else if (use.Type.IsByRef && !IsReadOnly(parameter))
        {
            var target = use.OrNullIf(
                parameter.Has("MaybeNullWhenAttribute") || parameter.Has("MaybeNullAttribute")
            );
            mapped.Type = types.Table.Add(
                new V1.Type { Cell = new V1.CellType { Target = types.Map(target, Direction.Out) } }
            );
        }
        else if (direction == Direction.In && IsRest(parameter, use))
        {
            mapped.Rest = true;
            mapped.Type = types.Sequence(types.Map(use.Arguments[0], direction));
        }
        else
        {
            // A callback gets a copy of an array. Only a span or a memory means that the callback
            // is to fill it.
            var writable = direction == Direction.In || CopiedTypes.IsBuffer(use.Type);
            mapped.Type = types.Map(
                use.OrNullIf(parameter.Has("AllowNullAttribute")),
                direction,
                writable
            );
        }

        return mapped;
    }

    private bool CanMap(AnnotatedType use, Direction direction) =>
        UnbindableException.ReasonOf(() => types.CreateScratch().Map(use, direction)) is null;

    /// <summary>
    /// Whether it is a <c>params</c> parameter, which becomes a rest parameter in TypeScript.
    /// </summary>
    private static bool IsRest(ParameterInfo parameter, AnnotatedType use) =>
        use.Type.IsArray
            ? parameter.Has("ParamArrayAttribute")
            : use.Arguments.Length == 1
                && use.Type.Namespace is "System" or "System.Collections.Generic"
                && parameter.Has("ParamCollectionAttribute");
}
