namespace Outrigger.Describe.Mapping;

/// <summary>
/// Whether a value goes into the library or out of it. Only one that goes in may be converted.
/// </summary>
internal enum Direction
{
    In,
    Out,
}
