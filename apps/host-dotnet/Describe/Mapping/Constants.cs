using System.Globalization;
using System.Reflection;
using System.Text;

namespace Outrigger.Describe.Mapping;

/// <summary>Maps enumerators and <c>const</c> fields.</summary>
internal static class Constants
{
    /// <summary>
    /// Returns null if the member is not a constant, or has a value that a contract cannot hold.
    /// Such a constant is bound as a property instead.
    /// </summary>
    public static V1.Constant? Of(MemberInfo member)
    {
        if (member is not FieldInfo { IsLiteral: true } field)
        {
            return null;
        }

        var constant = field.GetRawConstantValue() switch
        {
            null => null,
            bool value => new V1.Constant { Boolean = value },
            (long or ulong) and var value => new V1.Constant
            {
                BigInteger = Convert.ToString(value, CultureInfo.InvariantCulture),
            },
            (string or char) and var value => IsWellFormed($"{value}")
                ? new V1.Constant { Text = $"{value}" }
                : null,
            var value => new V1.Constant
            {
                Number = Convert.ToDouble(value, CultureInfo.InvariantCulture),
            },
        };
        constant?.Name = field.Name;
        return constant;
    }

    private static bool IsWellFormed(string text) =>
        Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text)) == text;
}
