using Outrigger.V1;

namespace Outrigger.Engine.Marshalling;

/// <summary>The codecs of instants and durations.</summary>
internal static class TimeCodecs
{
    private const int MaxOffsetMinutes = 14 * 60;
    private const string AnyDate = "a Date from the year 1 to 9999";

    private static readonly long Epoch = DateTime.UnixEpoch.Ticks;

    public static Codec CodecFor(Type type)
    {
        if (type == typeof(TimeSpan))
        {
            return new ScalarCodec(
                type,
                "a number of milliseconds",
                value => ToSpan(value),
                span => Encode((TimeSpan)span)
            );
        }

        return type == typeof(DateTime)
            ? new ScalarCodec(
                type,
                AnyDate,
                value => ToDateTime(value.Time),
                time => Encode((DateTime)time)
            )
            : new ScalarCodec(
                type,
                AnyDate,
                value => ToOffset(value.Time),
                time => Encode((DateTimeOffset)time)
            );
    }

    // The conversion to long saturates, so the greatest and the least TimeSpan survive a round
    // trip.
    private static TimeSpan? ToSpan(Value value) =>
        NumberCodecs.ToDouble(value) * TimeSpan.TicksPerMillisecond is { } ticks
        && Math.Abs(ticks) <= long.MaxValue
            ? new TimeSpan((long)Math.Round(ticks))
            : null;

    private static bool InRange(Int128 ticks) =>
        ticks >= -Epoch && ticks <= DateTime.MaxValue.Ticks - Epoch;

    private static DateTime? ToDateTime(Time? time) =>
        time is null || !InRange(time.Ticks)
            ? null
            : time.Kind switch
            {
                TimeKind.Unspecified => new DateTime(time.Ticks + Epoch, DateTimeKind.Unspecified),
                TimeKind.Local => new DateTime(time.Ticks + Epoch, DateTimeKind.Utc).ToLocalTime(),
                _ => new DateTime(time.Ticks + Epoch, DateTimeKind.Utc),
            };

    private static DateTimeOffset? ToOffset(Time? time)
    {
        long minutes = time?.Kind == TimeKind.Offset ? time.OffsetMinutes : 0;
        var offset = minutes * TimeSpan.TicksPerMinute;
        return
            time is not null
            && Math.Abs(minutes) <= MaxOffsetMinutes
            && InRange(time.Ticks)
            && InRange((Int128)time.Ticks + offset)
            ? new DateTimeOffset(time.Ticks + Epoch + offset, new TimeSpan(offset))
            : null;
    }

    private static Value Encode(TimeSpan span) =>
        new() { Real = (double)span.Ticks / TimeSpan.TicksPerMillisecond };

    private static Value Encode(DateTime time) =>
        new()
        {
            Time = time.Kind switch
            {
                DateTimeKind.Local => new Time
                {
                    Ticks = time.ToUniversalTime().Ticks - Epoch,
                    Kind = TimeKind.Local,
                },
                DateTimeKind.Utc => new Time { Ticks = time.Ticks - Epoch, Kind = TimeKind.Utc },
                _ => new Time { Ticks = time.Ticks - Epoch },
            },
        };

    private static Value Encode(DateTimeOffset time) =>
        new()
        {
            Time = new Time
            {
                Ticks = time.UtcTicks - Epoch,
                Kind = TimeKind.Offset,
                OffsetMinutes = time.TotalOffsetMinutes,
            },
        };
}
