using System.Dynamic;

namespace Outrigger;

/// <summary>
/// The base of <see cref="AnonymousTypes"/>, public so that their assembly can derive from it. Their properties are all
/// of the type <c>object</c>, which some writers pass over, so it offers them as dynamic members too.
/// </summary>
public abstract class AnonymousObject : DynamicObject
{
    public override IEnumerable<string> GetDynamicMemberNames() => GetType().GetProperties().Select(property => property.Name);

    public override bool TryGetMember(GetMemberBinder binder, out object? result)
    {
        var property = GetType().GetProperty(binder.Name);
        result = property?.GetValue(this);
        return property is not null;
    }
}
