using System.Numerics;
using Outrigger.Engine.Values;
using Outrigger.Tests.Support;
using Outrigger.V1;

namespace Outrigger.Tests.Marshalling;

/// <summary>Tests that a number is either converted exactly or refused.</summary>
public sealed class NumberTests
{
    private readonly TestLibrary _library = new();

    [Theory]
    [InlineData(-1)]
    [InlineData(256)]
    [InlineData(0.5)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void AByteRefusesWhatItCannotHold(double number)
    {
        var failure = _library.AssertRefused<byte>(new Value { Real = number });
        Assert.Equal("an integer from 0 to 255", failure.Expected);
    }

    [Fact]
    public void AnIntegerAcceptsEveryWireKindThatFits()
    {
        Assert.Equal(7, _library.Decode<short>(new Value { Int32 = 7 }));
        Assert.Equal(7, _library.Decode<short>(new Value { Int64 = 7 }));
        Assert.Equal(7, _library.Decode<short>(new Value { Uint64 = 7 }));
        Assert.Equal(7, _library.Decode<short>(new Value { Real = 7 }));
        _library.AssertRefused<short>(new Value { Text = "7" });
    }

    [Fact]
    public void SixtyFourBitIntegersDoNotWrapAround()
    {
        _library.AssertRefused<long>(new Value { Uint64 = 1UL << 63 });
        _library.AssertRefused<long>(new Value { Real = Math.Pow(2, 63) });
        _library.AssertRefused<ulong>(new Value { Int64 = -1 });
        _library.AssertRefused<ulong>(new Value { Real = Math.Pow(2, 64) });
        Assert.Equal(long.MinValue, _library.Decode<long>(new Value { Real = -Math.Pow(2, 63) }));
    }

    [Fact]
    public void ALargeUInt32IsEncodedAsAReal()
    {
        Assert.Equal(new Value { Int32 = int.MaxValue }, _library.Encode(2147483647u));
        Assert.Equal(new Value { Real = 2147483648 }, _library.Encode(2147483648u));
    }

    [Fact]
    public void ADoubleRefusesAnIntegerThatItWouldRound()
    {
        Assert.Equal(9007199254740992, _library.Decode<double>(new Value { Int64 = 1L << 53 }));
        _library.AssertRefused<double>(new Value { Int64 = (1L << 53) + 1 });
    }

    [Fact]
    public void AFloatRoundsButDoesNotOverflow()
    {
        Assert.Equal(0.1f, _library.Decode<float>(new Value { Real = 0.1 }));
        Assert.Equal(float.NegativeInfinity, _library.RoundTrip(float.NegativeInfinity));
        _library.AssertRefused<float>(new Value { Real = 1e39 });
    }

    [Fact]
    public void ADecimalKeepsItsScaleAndRefusesTooManyDigits()
    {
        Assert.Equal("1.50", _library.Encode(1.50m).Text);
        Assert.Equal(0.1m, _library.Decode<decimal>(new Value { Real = 0.1 }));
        _library.AssertRefused<decimal>(new Value { Text = "0.12345678901234567890123456789012" });
    }

    [Fact]
    public void WideIntegersTravelAsDigitsWithinTheirRange()
    {
        var twoTo127 = new Value { BigInteger = "170141183460469231731687303715884105728" };
        Assert.Equal(BigInteger.Pow(2, 127), _library.Decode<BigInteger>(twoTo127));
        Assert.Equal(twoTo127, _library.Encode(UInt128.One << 127));
        _library.AssertRefused<Int128>(twoTo127);
    }

    [Fact]
    public void OnlyANullableNumberAcceptsNull()
    {
        Assert.Null(_library.Decode<int?>(WireValues.Null));
        _library.AssertRefused<int>(WireValues.Null);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void RandomNumbersSurviveARoundTripOrAreRefused(int seed)
    {
        var random = new Random(seed);
        for (var step = 0; step < 500; step++)
        {
            var number = random.NextInt64(long.MinValue, long.MaxValue) >> random.Next(64);
            var real = BitConverter.Int64BitsToDouble(number);
            Assert.Equal(number, _library.RoundTrip(number));
            Assert.Equal((ulong)number, _library.RoundTrip((ulong)number));
            Assert.Equal((uint)number, _library.RoundTrip((uint)number));
            Assert.Equal(real, _library.RoundTrip(real));

            var value = new Value { Int64 = number };
            if (number is >= int.MinValue and <= int.MaxValue)
            {
                Assert.Equal(number, _library.Decode<int>(value));
            }
            else
            {
                _library.AssertRefused<int>(value);
            }
        }
    }
}
