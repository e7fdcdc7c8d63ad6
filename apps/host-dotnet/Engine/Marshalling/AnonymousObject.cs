using System.Dynamic;

namespace Outrigger.Engine.Marshalling;

/// <summary>
/// The base class of the classes that the host emits for a client's plain objects. It is public so
/// that their assembly can derive from it. Their properties all have the type <c>object</c>, which
/// some serializers skip, so it offers them as dynamic members too.
/// </summary>
public abstract class AnonymousObject : DynamicObject
{
    public override IEnumerable<string> GetDynamicMemberNames() =>
        GetType().GetProperties().Select(property => property.Name);

    public override bool TryGetMember(GetMemberBinder binder, out object? result)
    {
        var property = GetType().GetProperty(binder.Name);
        result = property?.GetValue(this);
        return property is not null;
    }
}
