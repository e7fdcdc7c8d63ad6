using System.Reflection;
using Outrigger.Describe.Documentation;
using Outrigger.Describe.Filtering;
using Outrigger.Describe.Inspection;
using Outrigger.Describe.Loading;
using Outrigger.Describe.Mapping;
using Outrigger.Describe.Requests;
using Outrigger.Describe.Selection;
using Outrigger.Metadata;

namespace Outrigger.Describe.Building;

/// <summary>
/// Puts a library's contract together. The same assemblies always give the same contract.
/// </summary>
internal sealed class ContractBuilder(
    LibraryMetadata library,
    Filter filter,
    ContractRequest request
)
{
    private readonly V1.Contract contract = new() { Dotnet = library.Describe() };
    private readonly ApiSurface surface = new(library, filter);
    private readonly TypeMapper types = new(new TypeTable(), filter);
    private readonly Documenter documenter = new(library, request);
    private readonly Dictionary<MemberInfo, uint> indexes = [];

    public V1.Contract Build()
    {
        var named = types.Table.Named;
        foreach (var type in surface.Types)
        {
            types.Named(type);
        }

        // Mapping adds the enumerations and delegates that it meets, so the list grows while it is
        // walked.
        var classes = new ClassMapper(
            types,
            surface,
            documenter,
            library.FrameworkType("System.Object"),
            indexes
        );
        for (int withMembers = 0, filled = 0; filled < named.Count; filled++)
        {
            while (withMembers < named.Count)
            {
                AddMembers(named[withMembers++].Definition);
            }

            var (type, index) = named[filled];
            types.Table.Types[(int)index] = type.IsEnum
                ? new V1.Type { Enumeration = MapEnum(type) }
                : new V1.Type { ClassType = classes.Map(type) };
        }

        AddPrimitiveAliases();
        NameTypes();
        contract.Types_.Add(types.Table.Types);
        contract.Skipped.Add(
            surface.Skipped.Select(entry => new V1.Skipped
            {
                Name = NameOf(entry.Declaration),
                Reason = entry.Reason,
            })
        );
        return contract;
    }

    /// <summary>Returns the name under which a skipped declaration is listed.</summary>
    private static string NameOf(MemberInfo declaration)
    {
        var name = declaration is Type type ? type.DottedName() : declaration.DottedName();
        if (declaration is MethodBase method)
        {
            // The signature may be the very thing that cannot be read.
            UnbindableException.ReasonOf(() =>
                name = $"{method.DeclaringType!.DottedName()}.{OverloadNames.Of(method)}"
            );
        }

        return name;
    }

    /// <summary>Adds a type's constants and members, and names its overloads.</summary>
    private void AddMembers(Type type)
    {
        var owner = types.Named(type);
        var plain = Records.PlainFields(type, filter) ?? [];
        var members = surface.MembersOf(type).Except(plain).ToList();
        foreach (var member in members)
        {
            if (Constants.Of(member) is { } constant)
            {
                constant.Owner = owner;
                constant.Doc = documenter.Describe(member);
                contract.Constants.Add(constant);
                continue;
            }

            var mapped = new MemberMapper(types).Map(member);
            documenter.Annotate(member, mapped);
            indexes[member] = (uint)contract.Members.Count;
            contract.Members.Add(mapped);
        }

        foreach (var overloads in members.OfType<MethodBase>().GroupBy(method => method.Name))
        {
            foreach (var (method, name) in overloads.Zip(OverloadNames.Of([.. overloads])))
            {
                contract.Members[(int)indexes[method]].Overload = name;
            }
        }

        if (
            type is { IsValueType: true, IsEnum: false, IsByRefLike: false }
            && !CopiedTypes.IsCopied(type)
            && !members
                .OfType<ConstructorInfo>()
                .Any(constructor =>
                    constructor.GetParameters().All(parameter => parameter.IsOptional)
                )
        )
        {
            contract.Members.Add(DefaultConstructor(type));
        }
    }

    // Every struct has a default constructor. Metadata does not list it, so it has no symbol.
    private V1.Member DefaultConstructor(Type type) =>
        new()
        {
            Owner = types.Named(type),
            Name = "new",
            Overload = "new()",
            Kind = V1.MemberKind.Constructor,
            Signature = new V1.Signature { Result = types.MapClass(AnnotatedType.Plain(type)) },
            Doc = "The struct's default value.",
        };

    private V1.EnumType MapEnum(Type type) =>
        new()
        {
            Symbol = Symbols.Of(type),
            Underlying = types.Map(
                AnnotatedType.Plain(type.GetEnumUnderlyingType()),
                Direction.Out
            ),
            Flags = type.Has("FlagsAttribute"),
            Doc = documenter.Describe(type),
        };

    /// <summary>
    /// Adds the names, such as <c>int</c>, by which a caller can give a type argument.
    /// </summary>
    private void AddPrimitiveAliases()
    {
        var primitives = Primitives
            .ByName.Where(entry => entry.Value.Alias is not null)
            .Select(entry =>
                (
                    Name: entry.Value.Alias!,
                    FullName: entry.Key,
                    Type: types.Table.Add(entry.Value.Kind)
                )
            )
            .Append((Name: "string", FullName: "System.String", Type: types.Text()));
        foreach (var (name, fullName, type) in primitives)
        {
            contract.Aliases.Add([
                new V1.Alias { Name = name, Type = type },
                new V1.Alias { Name = fullName, Type = type },
            ]);
        }
    }

    /// <summary>Gives each class and enumeration its scope, its name and an alias.</summary>
    private void NameTypes()
    {
        var names = new TypeNames(types.Table.Named.Select(entry => entry.Definition));
        var taken = contract.Aliases.Select(alias => alias.Name).ToHashSet();
        foreach (var (type, index) in types.Table.Named)
        {
            var entry = types.Table.Types[(int)index];
            var (scope, name) = (names.ScopeOf(type), names.NameOf(type));
            (entry.ClassType?.Scope ?? entry.Enumeration.Scope).Add(scope);
            entry.ClassType?.Name = name;
            entry.Enumeration?.Name = name;
            var dotted = string.Join('.', scope.Append(name));
            if (taken.Add(dotted))
            {
                contract.Aliases.Add(new V1.Alias { Name = dotted, Type = index });
            }
        }
    }
}
