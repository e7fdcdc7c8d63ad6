using Google.Protobuf;
using Outrigger.Tests.Support;
using Outrigger.V1;

namespace Outrigger.Tests.Session;

/// <summary>
/// Tests that a blob's memory is used again only if the library cannot have kept it.
/// </summary>
public sealed class BlobReuseTests
{
    private const int BlobBytes = 300_000;

    [Fact]
    public async Task AnArrayThatTheLibraryKeepsIsNotOverwrittenByLaterValues()
    {
        var library = new TestLibrary(typeof(Functions));
        var session = new TestSession(library);
        await session.Next();
        async Task<int> Pass(string function, byte fill)
        {
            var data = ByteString.CopyFrom(Enumerable.Repeat(fill, BlobBytes).ToArray());
            var argument = new Value { Bulk = new Bulk { Format = Format.Uint8, Blob = 0 } };
            var chunk = new Chunk { Total = BlobBytes, Data = data };
            session.Send(new ClientMessage { Chunk = chunk });
            session.Send(
                new Call { Id = fill, Member = library.IndexOf(function), Arguments = { argument } }
            );
            return (await session.Next()).Result.Value.Int32;
        }

        Assert.Equal(BlobBytes, await Pass(nameof(Functions.Sum), 1));
        Assert.Equal(2 * BlobBytes, await Pass(nameof(Functions.Keep), 2));
        Assert.Equal(3 * BlobBytes, await Pass(nameof(Functions.Sum), 3));
        Assert.Equal(4 * BlobBytes, await Pass(nameof(Functions.Sum), 4));
        Assert.Equal(2 * BlobBytes, Functions.Sum(Functions.Kept));
    }

    private static class Functions
    {
        internal static byte[] Kept { get; private set; } = [];

        public static int Keep(byte[] bytes) => Sum(Kept = bytes);

        public static int Sum(ReadOnlySpan<byte> bytes) => bytes.ToArray().Sum(each => each);
    }
}
