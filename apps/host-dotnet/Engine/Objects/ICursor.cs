namespace Outrigger.Engine.Objects;

/// <summary>
/// Marks a client's position in an enumeration. A cursor has a handle but belongs to the host: it
/// is never passed to the library, and is disposed as soon as its handle is released.
/// </summary>
internal interface ICursor : IAsyncDisposable;
