using Google.Protobuf.Collections;
using Outrigger.V1;

namespace Outrigger.Engine.Session;

/// <summary>
/// Remembers the handles that one client's recent calls gave, so that later calls can use them
/// before the client has seen them. See <c>Link</c> in host.proto. Any thread may use it.
/// </summary>
internal sealed class LinkTable
{
    /// <summary>This plus a call's id stands for the handle that the call gave.</summary>
    public const ulong FirstLinkedId = 1UL << 52;

    private const int Slots = 4096;

    // This is allocated at the first handle, since many sessions never get one.
    private Answer?[]? _answers;

    /// <summary>Notes a call's result, if that is a handle.</summary>
    public void Remember(Result result)
    {
        if (result.Value?.Handle is not { } handle)
        {
            return;
        }

        if (_answers is null)
        {
            Interlocked.CompareExchange(ref _answers, new Answer?[Slots], null);
        }

        _answers[result.Id % Slots] = new Answer(result.Id, handle);
    }

    /// <summary>
    /// Forgets the result of an older call that had this id, since ids wrap around.
    /// </summary>
    public void Forget(uint call)
    {
        if (Find(call) is { } answer)
        {
            Interlocked.CompareExchange(ref _answers![call % Slots], null, answer);
        }
    }

    /// <summary>
    /// Puts the real ids into a call's target and arguments. Returns false, and changes nothing, if
    /// one of its links does not hold.
    /// </summary>
    public bool TryResolve(Call call)
    {
        Dictionary<ulong, Answer> linked = [];
        for (var i = 0; i < call.Links.Count; i++)
        {
            var link = call.Links[i];
            if (Find(link.Call) is not { } answer || !answer.Handle.Types_.Equals(link.Types_))
            {
                return false;
            }

            linked[FirstLinkedId + link.Call] = answer;
        }

        call.Target = RealId(call.Target, linked);
        Substitute(call.Arguments, linked);
        return true;
    }

    // An id that no link explains is left as it is. No handle has it, so the call then fails.
    private static ulong RealId(ulong id, Dictionary<ulong, Answer> linked) =>
        linked.TryGetValue(id, out var answer) ? answer.Handle.Id : id;

    private static void Substitute(RepeatedField<Value> values, Dictionary<ulong, Answer> linked)
    {
        for (var i = 0; i < values.Count; i++)
        {
            Substitute(values[i], linked);
        }
    }

    // The parser has limited the depth of the value, and so of this recursion.
    private static void Substitute(Value? value, Dictionary<ulong, Answer> linked)
    {
        switch (value?.KindCase)
        {
            case Kind.Handle:
                value.Handle.Id = RealId(value.Handle.Id, linked);
                break;
            case Kind.List:
                Substitute(value.List.Items, linked);
                break;
            case Kind.Record:
                foreach (var entry in value.Record.Entries)
                {
                    Substitute(entry.Value, linked);
                }

                break;
            case Kind.Map:
                Substitute(value.Map.Keys, linked);
                Substitute(value.Map.Values, linked);
                break;
            case Kind.Cell:
                Substitute(value.Cell.Value, linked);
                break;
            case Kind.Typed:
                Substitute(value.Typed.Value, linked);
                break;
        }
    }

    private Answer? Find(uint call) =>
        _answers?[call % Slots] is { } answer && answer.Call == call ? answer : null;

    /// <summary>The handle that a call gave.</summary>
    private sealed record Answer(uint Call, Handle Handle);
}
