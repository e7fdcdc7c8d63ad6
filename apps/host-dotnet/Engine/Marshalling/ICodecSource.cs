namespace Outrigger.Engine.Marshalling;

/// <summary>
/// Gives the codec of a type. A codec uses it for the types that its own is made of.
/// </summary>
internal interface ICodecSource
{
    Codec For(Type type);
}
