using System.Buffers.Binary;

namespace Outrigger;

/// <summary>Standard input, which brings the contract and whose end says that the parent is gone.</summary>
internal sealed class Lifeline
{
    private readonly Stream _input = Console.OpenStandardInput();

    public Lifeline() => Platform.HideStandardInput();

    public byte[] ReadContract()
    {
        var length = new byte[sizeof(int)];
        _input.ReadExactly(length);
        var size = BinaryPrimitives.ReadInt32LittleEndian(length);
        var contract = new byte[size >= 0 ? size : throw new IOException("Its length is negative.")];
        _input.ReadExactly(contract);
        return contract;
    }

    public void Watch(Action ended)
    {
        new Thread(() =>
        {
            AwaitEnd();
            ended();
        })
        { IsBackground = true, Name = "lifeline" }.Start();
    }

    private void AwaitEnd()
    {
        try
        {
            var ignored = new byte[64];
            while (_input.Read(ignored) > 0)
            {
            }
        }
        catch (IOException)
        {
            // A reset connection is an end too.
        }
    }
}
