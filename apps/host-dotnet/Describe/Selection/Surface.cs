using System.Reflection;
using Outrigger.Describe.Loading;
using Outrigger.Describe.Mapping;

namespace Outrigger.Describe.Selection;

/// <summary>
/// Decides which types and members are bound. Following every signature would take in most of the framework, so the
/// walk stops two steps from the library: see <see cref="Ring"/>.
/// </summary>
internal sealed class Surface
{
    private readonly Library library;
    private readonly Filter filter;
    private readonly Probe probe;
    private readonly Dictionary<Type, Ring> rings = [];
    private readonly Queue<Type> pending = [];

    public Surface(Library library, Filter filter)
    {
        this.library = library;
        this.filter = filter;
        probe = new Probe(filter);
        foreach (var type in library.Types.Where(IsAskedFor))
        {
            AddOwn(type);
        }

        AddAll(filter.ExposesAny ? library.AllTypes.Where(filter.Exposes) : [], Ring.Used);
        AddAll(Essentials.Always.Select(library.FrameworkType), Ring.Outer);
        VisitPending();
        AddAll(ExtensionsInDependencies(), Ring.Used);
        VisitPending();
    }

    private enum Ring
    {
        /// <summary>The library's own. What cannot be bound is reported.</summary>
        Own,

        /// <summary>In the library's signatures, or in a dependency's. All its members are bound.</summary>
        Used,

        /// <summary>In the signatures of those. It keeps the members that need no further class.</summary>
        Outer,
    }

    /// <summary>The library's declarations that cannot be bound.</summary>
    public List<(MemberInfo Declaration, string Reason)> Skipped { get; } = [];

    public IEnumerable<Type> Types => rings.Keys;

    public bool Contains(Type type) => rings.ContainsKey(type.Definition());

    public bool CanSpell(Type type) => probe.Of(type) is { Reason: null } found && found.Types.All(IsAtHand);

    public IEnumerable<MemberInfo> MembersOf(Type type) =>
        Wanted(type).Where(member => probe.Of(member) is { Reason: null } found && found.Types.All(IsAtHand));

    // Enumerations and delegates bring in nothing of their own, so they never cost a member its place.
    private bool IsAtHand(Type type) => rings.ContainsKey(type) || type.IsEnum || type.IsDelegate();

    private bool IsAskedFor(Type type)
    {
        // Every member is tried, so that each pattern that names one counts as matched.
        var members = Declarations.Of(type).Where(member => !filter.Excludes(member) & filter.Includes(member)).ToList();
        return !Declarations.IsInternal(type) && !filter.Excludes(type) && (filter.Includes(type) || members.Count > 0);
    }

    private void AddOwn(Type type)
    {
        if (probe.RefusalOf(type) is not { } reason)
        {
            Add(type, Ring.Own);
            return;
        }

        var members = Declarations.Of(type).Where(member => member.IsPublic()).DefaultIfEmpty(type);
        Skipped.AddRange(members.Select(member => (member, reason)));
    }

    private IEnumerable<MemberInfo> Wanted(Type type)
    {
        var own = rings.GetValueOrDefault(type, Ring.Outer) == Ring.Own;
        var framework = library.IsFramework(type);
        return Declarations.Of(type).Where(member =>
            !filter.Excludes(member) && !Declarations.IsDestructor(member)
            && (!own || filter.Includes(member))
            && (!framework || IsWorthBinding(member)));
    }

    private static bool IsWorthBinding(MemberInfo member) =>
        member.DeclaringType!.Key() == "System.Object"
            ? member.Name is "ToString" or "Equals" or "GetHashCode" && !member.IsStatic()
            : member.Accessor() is { IsAbstract: true } || (member.IsPublic() && member.Name != "GetType" && !member.Has("ObsoleteAttribute"));

    /// <summary>No signature names a static class, and yet its extension methods are part of the types that they extend.</summary>
    private List<Type> ExtensionsInDependencies()
    {
        bool ExtendsBoundType(MemberInfo member) => member is MethodInfo method && probe.Of(method).Reason is null
            && MemberMapper.ExtendedBy(method) is { } receiver && Contains(receiver) && !library.IsFramework(receiver);
        return [.. rings.Keys.Where(library.IsDependency).Select(type => type.Assembly).Distinct().SelectMany(assembly => assembly.GetTypes())
            .Where(type => type.IsPublic && type.IsStatic() && type.Has("ExtensionAttribute") && Declarations.Of(type).Any(ExtendsBoundType))];
    }

    private void VisitPending()
    {
        while (pending.TryDequeue(out var type))
        {
            Visit(type);
        }
    }

    private void Visit(Type type)
    {
        var ring = rings[type];
        var next = ring == Ring.Own || library.IsDependency(type) ? Ring.Used : Ring.Outer;
        var inherited = ring == Ring.Own ? Ring.Used : ring;
        foreach (var ancestor in type.Lineage().Skip(1).Concat(type.GetInterfaces()).Where(ancestor => IsWorthInheriting(type, ancestor)))
        {
            // A framework interface is there to be matched against; it need not pull in the types of its members.
            Add(ancestor.Definition(), ancestor.IsInterface && library.IsFramework(ancestor) ? Ring.Outer : inherited);
            AddAll(probe.Of(ancestor).Types.Where(argument => argument != ancestor.Definition()), next);
        }

        AddAll(probe.StructureOf(type).Types, next);
        if (Essentials.Companions.TryGetValue(type.Key(), out var companion) && ring != Ring.Outer)
        {
            Add(library.FrameworkType(companion), Ring.Outer);
        }

        foreach (var member in ring == Ring.Outer ? [] : Wanted(type))
        {
            var found = probe.Of(member);
            AddAll(found.Types, member.IsPublic() ? next : Ring.Outer);
            if (found.Reason is not null && ring == Ring.Own && member.IsPublic())
            {
                Skipped.Add((member, found.Reason));
            }
        }
    }

    private bool IsWorthInheriting(Type type, Type ancestor)
    {
        if (!ancestor.IsInterface || !library.IsFramework(ancestor))
        {
            return ancestor.Key() is not ("System.ValueType" or "System.Enum") && !type.IsEnum;
        }

        // The untyped collection interfaces would let any argument through beside the typed ones.
        var untyped = ancestor.Namespace == "System.Collections";
        return untyped
            ? type.AsInterface("System.Collections.Generic.IEnumerable`1") is null && ancestor.Name is "ICollection" or "IList" or "IDictionary"
            : rings[type] == Ring.Own && !type.IsEnum && !type.IsDelegate() && !ancestor.GetMethods().Any(method => method.IsStatic);
    }

    private void AddAll(IEnumerable<Type> types, Ring ring)
    {
        foreach (var type in types)
        {
            Add(type, ring);
        }
    }

    private void Add(Type type, Ring ring)
    {
        var nearest = ring == Ring.Outer && library.IsDependency(type) ? Ring.Used : ring;
        if ((!rings.TryGetValue(type, out var known) || nearest < known) && probe.RefusalOf(type) is null)
        {
            rings[type] = nearest;
            pending.Enqueue(type);
        }
    }
}
