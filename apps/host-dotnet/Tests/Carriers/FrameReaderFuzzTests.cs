using System.Globalization;
using Google.Protobuf;
using Outrigger.Engine.Carriers.SharedMemory;
using Outrigger.Engine.Protocol;
using Outrigger.Tests.Support;
using Outrigger.V1;

namespace Outrigger.Tests.Carriers;

/// <summary>
/// Gives the ring's reader hostile counts, headers and bytes. Set <c>OUTRIGGER_FUZZ_RUNS</c> for a
/// longer run.
/// </summary>
public sealed class FrameReaderFuzzTests
{
    private const int MaxBatchBytes = 1 << 10;

    private static readonly int Runs = int.Parse(
        Environment.GetEnvironmentVariable("OUTRIGGER_FUZZ_RUNS") ?? "10000",
        CultureInfo.InvariantCulture
    );

    private enum Outcome
    {
        Accepted,
        Violation,
        Malformed,
    }

    [Fact]
    public void TheReaderAcceptsOrRefusesAnyInputAndFailsInNoOtherWay()
    {
        var random = new Random(1);
        HashSet<Outcome> seen = [];
        for (var run = 0; run < Runs; run++)
        {
            seen.Add(RunOne(random));
        }

        Assert.Equal(Enum.GetValues<Outcome>(), seen.Order());
    }

    private static Outcome RunOne(Random random)
    {
        var client = new RingClient(16 << random.Next(6));
        var reader = new FrameReader(client.Region, new RecordingReceiver(), MaxBatchBytes);
        var rest = Enumerable.Range(0, 6).SelectMany(_ => SomeFrame(random)).ToArray().AsSpan();
        try
        {
            while (!rest.IsEmpty)
            {
                var count = Math.Min(rest.Length, random.Next(client.Room + 1));
                client.Write(rest[..count]);
                rest = rest[count..];
                Tamper(client, random);
                reader.Read();

                // All is read but the start of a header, and nothing beyond what was written.
                var unread = client[RingClient.ToHostWritten] - client[RingClient.ToHostRead];
                Assert.InRange(unread, 0u, 7u);
            }

            return Outcome.Accepted;
        }
        catch (StatusException error) when (error.Status == StreamStatus.InvalidArgument)
        {
            return Outcome.Violation;
        }
        catch (InvalidProtocolBufferException)
        {
            return Outcome.Malformed;
        }
        finally
        {
            GC.KeepAlive(client);
        }
    }

    /// <summary>Now and then, changes the count or a byte of the ring.</summary>
    private static void Tamper(RingClient client, Random random)
    {
        switch (random.Next(60))
        {
            case 0:
                client[RingClient.ToHostWritten] = (uint)random.NextInt64();
                break;
            case 1:
                var size = client.ToHostRing.Length;
                client[RingClient.ToHostWritten] += (uint)random.Next(-size, size + 2);
                break;
            case 2 or 3:
                client.ToHostRing[random.Next(client.ToHostRing.Length)] = (byte)random.Next();
                break;
        }
    }

    private static byte[] SomeFrame(Random random)
    {
        var noise = new byte[random.Next(1, 80)];
        random.NextBytes(noise);
        var call = new Call
        {
            Id = (uint)random.Next(),
            Arguments = { new Value { Text = Convert.ToHexString(noise) } },
            Links = { new Link { Call = 1, Types_ = { new TypeRef { Type = 2 } } } },
        };
        var batch = new AttachRequest { Messages = { new ClientMessage { Call = call } } };
        return random.Next(24) switch
        {
            0 => noise,
            1 => RingClient.Frame(FrameKind.Batch, noise),
            2 => RingClient.Header(
                (FrameKind)random.Next(4),
                (ulong)random.NextInt64(1L << random.Next(57))
            ),
            < 10 => RingClient.Frame(FrameKind.Blob, noise),
            _ => RingClient.Frame(FrameKind.Batch, batch.ToByteArray()),
        };
    }
}
