using Outrigger.Engine.Diagnostics;
using Outrigger.Engine.Marshalling;
using Outrigger.Engine.Protocol;
using Outrigger.Engine.Scheduling;

namespace Outrigger.Engine.Session;

/// <summary>
/// What every call of one session runs with. Each session has exactly one, so it also tells whose a
/// call is. <c>Answered</c> is given a call's id and size just before its result is sent.
/// </summary>
internal sealed record CallEnvironment(
    MemberOperations Operations,
    MarshallingContext Marshalling,
    Scheduler Scheduler,
    Journal Journal,
    SendQueue SendQueue,
    LinkTable Links,
    Detour Detour,
    Action<uint, ulong> Answered
);
