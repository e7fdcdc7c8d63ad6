using System.Runtime.CompilerServices;
using Outrigger.Engine.Callbacks;
using Outrigger.Engine.Marshalling;
using Outrigger.Engine.Values;
using Outrigger.V1;

namespace Outrigger.Engine.Session;

/// <summary>
/// Takes the place of a call whose link does not hold. The client is invoked as if it had a
/// callback, and makes the right call within that. See <c>Link</c> in host.proto.
/// </summary>
internal sealed class Detour(ICallbackSession session, InvocationTable invocations)
{
    private static readonly CallPlan NoSignature = new([], null, null, () => (_, _) => null);

    /// <summary>
    /// Waits for the client, and returns the failure that answers the linked call.
    /// </summary>
    public Failure Take(IActiveCall call)
    {
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            return Failures.NestedTooDeeply().Failure;
        }

        var invocation = new Invocation(session, NoSignature, [], call);
        try
        {
            if (invocations.Send(invocation, new Invoke()))
            {
                invocation.Outcome();
            }
        }
        catch (CallbackException)
        {
            // The client answered with a failure, or has left. No library code is here to be told.
        }

        return Failures.Unlinked();
    }
}
