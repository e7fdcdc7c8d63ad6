using System.Buffers.Binary;
using Outrigger.Engine.Platform;

namespace Outrigger.Engine.Startup;

/// <summary>
/// The host's standard input. The parent sends the contract through it and then keeps it open, so
/// its end means that the parent has gone.
/// </summary>
internal sealed class Lifeline
{
    private readonly Stream _input = Console.OpenStandardInput();

    public Lifeline() => SystemCalls.HideStandardInput();

    /// <summary>
    /// Reads the contract, which follows its length as a 32-bit little-endian number.
    /// </summary>
    public byte[] ReadContract()
    {
        var length = new byte[sizeof(int)];
        _input.ReadExactly(length);
        var size = BinaryPrimitives.ReadInt32LittleEndian(length);
        var contract = new byte[
            size >= 0 ? size : throw new IOException("Its length is negative.")
        ];
        _input.ReadExactly(contract);
        return contract;
    }

    /// <summary>
    /// Calls <paramref name="ended"/> on a background thread when the input ends.
    /// </summary>
    public void Watch(Action ended)
    {
        new Thread(() =>
        {
            AwaitEnd();
            ended();
        })
        {
            IsBackground = true,
            Name = "lifeline",
        }.Start();
    }

    private void AwaitEnd()
    {
        try
        {
            var ignored = new byte[64];
            while (_input.Read(ignored) > 0) { }
        }
        catch (IOException)
        {
            // A connection that was reset has ended too.
        }
    }
}
