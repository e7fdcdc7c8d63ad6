using System.Text;

namespace Outrigger.Engine.Diagnostics;

/// <summary>
/// Tells whoever started the host that it is ready, or why it failed. A launching client gets
/// marked lines of JSON, and anyone else gets plain text.
/// </summary>
internal sealed class Notices(bool launched, bool onStandardError)
{
    // This is opened before the library loads, because the library may redirect the console.
    private readonly Stream _output =
        launched && onStandardError ? Console.OpenStandardError() : Console.OpenStandardOutput();

    public void Ready(string address)
    {
        if (launched)
        {
            Send($$"""{"ready":{{JsonText.Quote(address)}},"pid":{{Environment.ProcessId}}}""");
        }
        else
        {
            Write($"listening on {address}\n");
        }
    }

    public void Failed(string reason)
    {
        if (launched)
        {
            Send($$"""{"failed":{{JsonText.Quote(reason)}}}""");
        }
        else
        {
            Console.Error.WriteLine(reason);
        }
    }

    public void Memory(long bytes)
    {
        if (launched)
        {
            Send($$"""{"memory":{{bytes}}}""");
        }
    }

    private void Send(string json) => Write($"\u001Eoutrigger:{json}\n");

    private void Write(string text) => _output.Write(Encoding.UTF8.GetBytes(text));
}
