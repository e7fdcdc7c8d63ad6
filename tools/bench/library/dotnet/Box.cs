namespace Bench;

/// <summary>An object to hold a handle to.</summary>
public sealed class Box(int value)
{
    public int GetValue() => value;
}
