using Google.Protobuf;
using Outrigger.Engine.Marshalling;
using Outrigger.Engine.Protocol;
using Outrigger.Engine.Values;
using Outrigger.Tests.Support;
using Outrigger.V1;

namespace Outrigger.Tests.Marshalling;

/// <summary>
/// Tests that every .NET string crosses the wire unchanged, and that invalid text is refused.
/// </summary>
public sealed class TextTests
{
    private readonly TestLibrary _library = new();

    [Theory]
    [InlineData("")]
    [InlineData("a\0b")]
    [InlineData("naïve 😀")]
    public void ValidUnicodeTravelsAsAString(string text) =>
        Assert.Equal(new Value { Text = text }, _library.Encode(text));

    [Fact]
    public void ALoneSurrogateTravelsAsUtf16() =>
        Assert.Equal(Block(Format.Utf16, [0x61, 0x00, 0x00, 0xD8]), _library.Encode("a\uD800"));

    [Fact]
    public void MalformedBlocksAreRefused()
    {
        _library.AssertRefused<string>(Block(Format.Utf8, [0xC3, 0x28]));
        _library.AssertRefused<string>(Block(Format.Utf16, [0x61]));
        Assert.Equal("é", _library.Decode<string>(Block(Format.Utf8, [0xC3, 0xA9])));
    }

    [Theory]
    [InlineData('a', Format.Utf8, 1)]
    [InlineData('é', Format.Utf16, 2)]
    public void LongTextTravelsAsABlob(char unit, Format format, int bytesPerUnit)
    {
        var text = new string(unit, BlobAssembler.InlineBytes + 1);
        var encoding = new EncodeContext(_library.Marshalling);
        var value = new TextCodec().Encode(text, encoding);
        Assert.Equal(format, value.Bulk.Format);
        Assert.Equal(text.Length * bytesPerUnit, Assert.Single(encoding.Blobs!).Length);
    }

    [Fact]
    public void TextCountsAgainstTheSizeLimit()
    {
        var library = new TestLibrary(maxValueBytes: 4);
        Assert.Equal("four", library.RoundTrip("four"));
        var error = Assert.Throws<FailureException>(() => library.Encode("seven"));
        Assert.Equal("maxValueBytes", error.Failure.Option);
    }

    [Fact]
    public void ACharacterIsExactlyOneCodeUnit()
    {
        Assert.Equal('\uDC00', _library.RoundTrip('\uDC00'));
        _library.AssertRefused<char>(new Value { Text = "" });
        _library.AssertRefused<char>(new Value { Text = "😀" });
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void RandomCodeUnitsSurviveARoundTrip(int seed)
    {
        var random = new Random(seed);
        char[] units = ['\0', 'a', 'é', '\uD83D', '\uDE00', '\uFEFF', '\uFFFF'];
        for (var step = 0; step < 1000; step++)
        {
            var text = new string(random.GetItems(units, random.Next(6)));
            Assert.Equal(text, _library.RoundTrip(text));
        }
    }

    private static Value Block(Format format, byte[] bytes) =>
        new()
        {
            Bulk = new Bulk { Format = format, Data = ByteString.CopyFrom(bytes) },
        };
}
