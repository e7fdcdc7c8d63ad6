using System.Reflection;
using Outrigger.Describe.Filtering;
using Outrigger.Describe.Inspection;
using Outrigger.Describe.Loading;
using Outrigger.Describe.Mapping;
using Outrigger.Metadata;

namespace Outrigger.Describe.Selection;

/// <summary>
/// Decides which types and members are bound. Following every signature would take in most of the
/// framework, so the walk stops two steps from the library: see <see cref="Distance"/>.
/// </summary>
internal sealed class ApiSurface
{
    private readonly LibraryMetadata library;
    private readonly Filter filter;
    private readonly BindingCheck check;
    private readonly Dictionary<Type, Distance> distances = [];
    private readonly Queue<Type> pending = [];

    public ApiSurface(LibraryMetadata library, Filter filter)
    {
        this.library = library;
        this.filter = filter;
        check = new BindingCheck(filter);
        foreach (var type in library.Types.Where(IsRequested))
        {
            AddOwn(type);
        }

        AddAll(filter.ExposesAny ? library.AllTypes.Where(filter.Exposes) : [], Distance.Used);
        AddAll(EssentialTypes.Always.Select(library.FrameworkType), Distance.Outer);
        VisitPending();
        AddAll(ExtensionsInDependencies(), Distance.Used);
        VisitPending();
    }

    /// <summary>
    /// How far a type is from the library, which decides how much of it is bound.
    /// </summary>
    private enum Distance
    {
        /// <summary>
        /// The library's own type. Its members that cannot be bound are reported.
        /// </summary>
        Own,

        /// <summary>
        /// A type in the signatures of the library or a dependency. All its members are bound.
        /// </summary>
        Used,

        /// <summary>
        /// A type in the signatures of a used type. Only its members that need no further class are
        /// bound.
        /// </summary>
        Outer,
    }

    /// <summary>The library's declarations that cannot be bound.</summary>
    public List<(MemberInfo Declaration, string Reason)> Skipped { get; } = [];

    public IEnumerable<Type> Types => distances.Keys;

    public bool Contains(Type type) => distances.ContainsKey(type.Definition());

    /// <summary>Whether every class that the type mentions is bound.</summary>
    public bool CanReference(Type type) =>
        check.Of(type) is { Reason: null } found && found.Types.All(IsAvailable);

    /// <summary>Returns the type's members that are bound.</summary>
    public IEnumerable<MemberInfo> MembersOf(Type type) =>
        Wanted(type)
            .Where(member =>
                check.Of(member) is { Reason: null } found && found.Types.All(IsAvailable)
            );

    // Enumerations and delegates need no further classes, so a member may always use them.
    private bool IsAvailable(Type type) =>
        distances.ContainsKey(type) || type.IsEnum || type.IsDelegate();

    /// <summary>Whether the user's patterns select the type or any of its members.</summary>
    private bool IsRequested(Type type)
    {
        // Every member is tried, so that each pattern that names one counts as matched.
        var members = Declarations
            .Of(type)
            .Where(member => !filter.Excludes(member) & filter.Includes(member))
            .ToList();
        return !Declarations.IsInternal(type)
            && !filter.Excludes(type)
            && (filter.Includes(type) || members.Count > 0);
    }

    /// <summary>Adds one of the library's own types, or reports its members as skipped.</summary>
    private void AddOwn(Type type)
    {
        if (check.ReasonToReject(type) is not { } reason)
        {
            Add(type, Distance.Own);
            return;
        }

        var members = Declarations.Of(type).Where(member => member.IsPublic()).DefaultIfEmpty(type);
        Skipped.AddRange(members.Select(member => (member, reason)));
    }

    /// <summary>Returns the members that should be bound, whether or not they can be.</summary>
    private IEnumerable<MemberInfo> Wanted(Type type)
    {
        var own = distances.GetValueOrDefault(type, Distance.Outer) == Distance.Own;
        var framework = library.IsFramework(type);
        return Declarations
            .Of(type)
            .Where(member =>
                !filter.Excludes(member)
                && !Declarations.IsDestructor(member)
                && (!own || filter.Includes(member))
                && (!framework || IsUsefulFrameworkMember(member))
            );
    }

    private static bool IsUsefulFrameworkMember(MemberInfo member) =>
        member.DeclaringType!.Key() == "System.Object"
            ? member.Name is "ToString" or "Equals" or "GetHashCode" && !member.IsStatic()
            : member.Accessor() is { IsAbstract: true }
                || (
                    member.IsPublic()
                    && member.Name != "GetType"
                    && !member.Has("ObsoleteAttribute")
                );

    /// <summary>
    /// Finds the dependencies' static classes that extend bound types. No signature names such a
    /// class, but its extension methods belong with the types that they extend.
    /// </summary>
    private List<Type> ExtensionsInDependencies()
    {
        bool ExtendsBoundType(MemberInfo member) =>
            member is MethodInfo method
            && check.Of(method).Reason is null
            && MemberMapper.ExtendedBy(method) is { } receiver
            && Contains(receiver)
            && !library.IsFramework(receiver);
        return
        [
            .. distances
                .Keys.Where(library.IsDependency)
                .Select(type => type.Assembly)
                .Distinct()
                .SelectMany(assembly => assembly.GetTypes())
                .Where(type =>
                    type.IsPublic
                    && type.IsStatic()
                    && type.Has("ExtensionAttribute")
                    && Declarations.Of(type).Any(ExtendsBoundType)
                ),
        ];
    }

    private void VisitPending()
    {
        while (pending.TryDequeue(out var type))
        {
            Visit(type);
        }
    }

    /// <summary>
    /// Adds the types that this one derives from, and those that its members use.
    /// </summary>
    private void Visit(Type type)
    {
        var distance = distances[type];
        var next =
            distance == Distance.Own || library.IsDependency(type) ? Distance.Used : Distance.Outer;
        var inherited = distance == Distance.Own ? Distance.Used : distance;
        foreach (
            var ancestor in type.SelfAndBases()
                .Skip(1)
                .Concat(type.GetInterfaces())
                .Where(ancestor => IsUsefulAncestor(type, ancestor))
        )
        {
            // A framework interface is bound only so that arguments can be matched against it. The
            // types in its members are not needed.
            Add(
                ancestor.Definition(),
                ancestor.IsInterface && library.IsFramework(ancestor) ? Distance.Outer : inherited
            );
            AddAll(
                check.Of(ancestor).Types.Where(argument => argument != ancestor.Definition()),
                next
            );
        }

        AddAll(check.StructureOf(type).Types, next);
        if (
            EssentialTypes.Companions.TryGetValue(type.Key(), out var companion)
            && distance != Distance.Outer
        )
        {
            Add(library.FrameworkType(companion), Distance.Outer);
        }

        foreach (var member in distance == Distance.Outer ? [] : Wanted(type))
        {
            var found = check.Of(member);
            AddAll(found.Types, member.IsPublic() ? next : Distance.Outer);
            if (found.Reason is not null && distance == Distance.Own && member.IsPublic())
            {
                Skipped.Add((member, found.Reason));
            }
        }
    }

    private bool IsUsefulAncestor(Type type, Type ancestor)
    {
        if (!ancestor.IsInterface || !library.IsFramework(ancestor))
        {
            return ancestor.Key() is not ("System.ValueType" or "System.Enum") && !type.IsEnum;
        }

        // The untyped collection interfaces would let any argument through beside the typed ones.
        var untyped = ancestor.Namespace == "System.Collections";
        return untyped
            ? type.AsInterface("System.Collections.Generic.IEnumerable`1") is null
                && ancestor.Name is "ICollection" or "IList" or "IDictionary"
            : distances[type] == Distance.Own
                && !type.IsEnum
                && !type.IsDelegate()
                && !ancestor.GetMethods().Any(method => method.IsStatic);
    }

    private void AddAll(IEnumerable<Type> types, Distance distance)
    {
        foreach (var type in types)
        {
            Add(type, distance);
        }
    }

    /// <summary>
    /// Records a type's distance, and queues it to be visited if it is new or has come nearer.
    /// </summary>
    private void Add(Type type, Distance distance)
    {
        var nearest =
            distance == Distance.Outer && library.IsDependency(type) ? Distance.Used : distance;
        if (
            (!distances.TryGetValue(type, out var known) || nearest < known)
            && check.ReasonToReject(type) is null
        )
        {
            distances[type] = nearest;
            pending.Enqueue(type);
        }
    }
}
