using System.Reflection;

namespace Outrigger.Describe.Inspection;

/// <summary>
/// Looks up attributes by simple name, since compilers embed their own copies of many.
/// </summary>
internal static class Attributes
{
    public static bool Has(this MemberInfo member, string name) =>
        Find(member.CustomAttributes, name) is not null;

    public static bool Has(this ParameterInfo parameter, string name) =>
        Find(parameter.CustomAttributes, name) is not null;

    public static CustomAttributeData? Find(
        IEnumerable<CustomAttributeData> attributes,
        string name
    ) => attributes.FirstOrDefault(attribute => IsNamed(attribute, name));

    private static bool IsNamed(CustomAttributeData attribute, string name)
    {
        try
        {
            return attribute.AttributeType.Name == name;
        }
        catch (Exception error) when (error is FileNotFoundException or TypeLoadException)
        {
            // Annotations often come from a package that is not shipped, and that the runtime never
            // needs.
            return false;
        }
    }
}
