using ActorPortfolio.Markets;
using Google.Protobuf;

namespace ActorPortfolio.Cluster.Wire;

internal static class MarketCodec
{
    public static ByteString Encode(MarketData data) => new MarketRecord
    {
        Source = data.Source,
        Series = (MarketRecord.Types.Series)data.Kind,
        Assets = { data.Assets },
        Dated = data.Dates is not null,
        Days = { (data.Dates ?? []).Select(date => date.DayNumber) },
        Values = { data.Values },
        Warnings = { data.Warnings },
    }.ToByteString();

    /// <exception cref="InputException">The bytes are no market data.</exception>
    public static MarketData Decode(ByteString bytes)
    {
        try
        {
            var record = MarketRecord.Parser.ParseFrom(bytes);
            var dates = record.Dated ? record.Days.Select(DateOnly.FromDayNumber).ToArray() : null;
            var data = new MarketData(record.Source, (SeriesKind)record.Series, [.. record.Assets], dates, [.. record.Values], [.. record.Warnings]);
            data.Validate();
            return data;
        }
        catch (Exception error) when (error is InvalidProtocolBufferException or ArgumentException)
        {
            throw new InputException($"The market data is damaged ({error.Message}). Submit it again.", error);
        }
    }
}
