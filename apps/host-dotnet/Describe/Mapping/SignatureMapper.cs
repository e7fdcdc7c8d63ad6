using System.Reflection;

namespace Outrigger.Describe.Mapping;

/// <summary>Maps the parameters and the result of a method or a delegate.</summary>
internal sealed class SignatureMapper(TypeMapper types)
{
    public V1.Signature OfMethod(MethodBase method)
    {
        var signature = Map(method, [], Flow.In);
        foreach (var (mapped, parameter) in signature.Parameters.Zip(method.GetParameters()))
        {
            // C++/CLI returns a ref class by value through a first parameter that it marks on the result.
            var returned = parameter.Position == 0 && method is MethodInfo info && Modifiers.Of(info.ReturnParameter).Has("IsUdtReturn");
            if (parameter.ParameterType.IsByRef && (parameter is { IsOut: true, IsIn: false } || returned))
            {
                mapped.Role = V1.Role.Output;
            }

            mapped.Optional = parameter.IsOptional && mapped is { Role: V1.Role.Unspecified or V1.Role.Constant, Rest: false };
        }

        return signature;
    }

    /// <summary>The library calls a delegate that flows in, so its arguments flow out; and the other way round.</summary>
    public V1.Signature OfDelegate(Annotated use, Flow flow) =>
        Map(use.Type.Definition().GetMethod("Invoke")!, use.Arguments, Opposite(flow));

    /// <summary>The type of a method's result, or of its task's.</summary>
    public uint ResultOf(MethodInfo method, Annotated[] arguments, Flow flow)
    {
        var result = Annotated.Of(method.ReturnParameter).OrNullIf(method.ReturnParameter.Has("MaybeNullAttribute")).Substitute(arguments);
        return !IsTask(result.Type) ? types.Map(result, flow) : result.Arguments is [var value] ? types.Map(value, flow) : 0;
    }

    private static Flow Opposite(Flow flow) => flow == Flow.In ? Flow.Out : Flow.In;

    private static bool IsTask(Type type) => type.Namespace == "System.Threading.Tasks" && !type.HasElementType && type.BareName() is "Task" or "ValueTask";

    private static bool IsCancellation(Annotated use) => use.Type.Key() == "System.Threading.CancellationToken";

    private static bool IsReadOnly(ParameterInfo parameter) =>
        parameter.Has("IsReadOnlyAttribute") || parameter.Has("RequiresLocationAttribute") || Modifiers.Of(parameter).Has("IsConst");

    private V1.Signature Map(MethodBase method, Annotated[] arguments, Flow flow)
    {
        if (method.CallingConvention.HasFlag(CallingConventions.VarArgs))
        {
            throw new UnbindableException("it takes a C-style variable argument list");
        }

        var signature = new V1.Signature { Parameters = { method.GetParameters().Select(parameter => Map(parameter, arguments, flow)) } };
        if (method is MethodInfo info)
        {
            signature.Result = ResultOf(info, arguments, Opposite(flow));
            signature.Asynchronous = IsTask(Annotated.Of(info.ReturnParameter).Substitute(arguments).Type);
        }

        return signature;
    }

    private V1.Parameter Map(ParameterInfo parameter, Annotated[] arguments, Flow flow)
    {
        var use = Annotated.Of(parameter).Substitute(arguments);
        var mapped = new V1.Parameter { Name = string.IsNullOrEmpty(parameter.Name) ? $"arg{parameter.Position}" : parameter.Name };
        if (IsCancellation(use))
        {
            mapped.Role = V1.Role.Cancellation;
        }
        else if (parameter.IsOptional && !parameter.Member.DeclaringType!.IsDelegate() && !CanMap(use, flow))
        {
            // One optional parameter that is out of reach does not cost the member its place: it keeps its default.
            mapped.Role = V1.Role.Constant;
        }
        else if (use.Type.IsByRef && !IsReadOnly(parameter))
        {
            var target = use.OrNullIf(parameter.Has("MaybeNullWhenAttribute") || parameter.Has("MaybeNullAttribute"));
            mapped.Type = types.Table.Add(new V1.Type { Cell = new V1.CellType { Target = types.Map(target, Flow.Out) } });
        }
        else if (flow == Flow.In && IsRest(parameter, use))
        {
            mapped.Rest = true;
            mapped.Type = types.Sequence(types.Map(use.Arguments[0], flow));
        }
        else
        {
            // An array that the library lends to a callback is a copy; only a span says that it is to be filled.
            var writable = flow == Flow.In || TypeMapper.IsBuffer(use.Type);
            mapped.Type = types.Map(use.OrNullIf(parameter.Has("AllowNullAttribute")), flow, writable);
        }

        return mapped;
    }

    private bool CanMap(Annotated use, Flow flow) =>
        UnbindableException.ReasonOf(() => new TypeMapper(new TypeTable(), types.Filter).Map(use, flow)) is null;

    private static bool IsRest(ParameterInfo parameter, Annotated use) => use.Type.IsArray
        ? parameter.Has("ParamArrayAttribute")
        : use.Arguments.Length == 1 && use.Type.Namespace is "System" or "System.Collections.Generic" && parameter.Has("ParamCollectionAttribute");
}
