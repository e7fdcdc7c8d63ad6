using System.Text;
using Outrigger.Engine.Configuration;
using Outrigger.Engine.Platform;
using Outrigger.Engine.Protocol;
using Outrigger.V1;

namespace Outrigger.Engine.Carriers.SharedMemory;

/// <summary>Finds, checks and opens the memory and the pipes that a client has made.</summary>
internal sealed class SharedMemoryFolder(string folder, Limits limits) : ISharedMemoryFolder
{
    private const int NameLength = 32;
    private const uint MinRingBytes = 4 << 10;
    private const uint MaxRingBytes = 16 << 20;
    private const string NamedPipes = @"\\.\pipe\";

    private static readonly string[] Endings = ["memory", "to-host", "to-client"];

    /// <summary>Returns the folder that the settings choose, or null if sharing is off.</summary>
    public static SharedMemoryFolder? For(Settings settings, string? socketPath)
    {
        var folder = settings.SharedMemory ?? settings.Private ?? Path.GetDirectoryName(socketPath);
        return folder is null or "off" || !WakePipes.AreSupported
            ? null
            : new SharedMemoryFolder(Path.GetFullPath(folder), settings.Limits);
    }

    public bool Accepts(string name)
    {
        foreach (var digit in name)
        {
            if (digit is not (>= '0' and <= '9' or >= 'a' and <= 'f'))
            {
                return false;
            }
        }

        return name.Length == NameLength;
    }

    public ISharedCarrier Open(
        string name,
        Share share,
        IMessageReceiver receiver,
        SendQueue stream
    )
    {
        MappedMemory? memory = null;
        try
        {
            var ringBytes = CheckRingBytes(share.RingBytes);
            var size = SharedRegion.SizeFor(ringBytes);
            memory = share.WindowsObjects
                ? MappedMemory.OfSection($@"Local\{FileName(name, "memory")}", size)
                : MappedMemory.OfFile(PathOf(name, "memory"), size);
            var region = new SharedRegion(memory.Start, ringBytes);
            if (!region.StartsWith(Encoding.ASCII.GetBytes(name)))
            {
                throw new IOException("The memory does not start with its name.");
            }

            string Pipe(string ending) =>
                share.WindowsObjects ? NamedPipes + FileName(name, ending) : PathOf(name, ending);

            var pipes = WakePipes.Open(Pipe("to-host"), Pipe("to-client"));
            var reader = new FrameReader(region, receiver, BatchSize.MaxBytes(limits));
            return new SharedCarrier(memory, region, pipes, reader, stream);
        }
        catch (Exception error) when (IsAboutFiles(error))
        {
            memory?.Dispose();
            throw new IOException(error.Message, error);
        }
        finally
        {
            Remove(name);
        }
    }

    public void Remove(string name)
    {
        foreach (var ending in Endings)
        {
            try
            {
                File.Delete(PathOf(name, ending));
            }
            catch (Exception error) when (IsAboutFiles(error))
            {
                // The client removes them too, and may have rights that the host lacks.
            }
        }
    }

    private static int CheckRingBytes(uint bytes) =>
        bytes is >= MinRingBytes and <= MaxRingBytes && (bytes & (bytes - 1)) == 0
            ? (int)bytes
            : throw new IOException(
                $"A ring's size must be a power of two from {MinRingBytes} to {MaxRingBytes}."
            );

    private static bool IsAboutFiles(Exception error) =>
        error
            is IOException
                or UnauthorizedAccessException
                or ArgumentException
                or NotSupportedException;

    private static string FileName(string name, string ending) => $"outrigger-{name}.{ending}";

    private string PathOf(string name, string ending) =>
        Path.Combine(folder, FileName(name, ending));
}
