using ActorPortfolio.Experiments;
using Google.Protobuf;

namespace ActorPortfolio.Cluster.Wire;

/// <summary>Writes and reads the trailers of trailers.proto, which say what version made a stored record.</summary>
internal static class Trailers
{
    // Only the first release stored records without a trailer.
    private const string FirstRelease = "0.1.0";
    private const int FirstSearchVersion = 1;

    public static byte[] Encode(CheckpointRecord checkpoint, int searchVersion) =>
        [.. checkpoint.ToByteArray(), .. new CheckpointTrailer { SearchVersion = searchVersion }.ToByteArray()];

    /// <summary>Null for a checkpoint that is damaged, or that another search version made.</summary>
    public static CheckpointRecord? DecodeCheckpoint(byte[] bytes, int searchVersion)
    {
        try
        {
            var trailer = CheckpointTrailer.Parser.WithDiscardUnknownFields(true).ParseFrom(bytes);
            var madeBy = trailer.HasSearchVersion ? trailer.SearchVersion : FirstSearchVersion;
            return madeBy == searchVersion
                ? CheckpointRecord.Parser.WithDiscardUnknownFields(true).ParseFrom(bytes)
                : null;
        }
        catch (InvalidProtocolBufferException)
        {
            return null;
        }
    }

    public static void Append(RunsRecorded recorded, IEnumerable<ReleaseShare> shares) =>
        recorded.MergeFrom(new RunsTrailer { Releases = { shares.Select(Encode) } }.ToByteArray());

    /// <summary>The counts in an event of the journal, without its outcomes.</summary>
    public static RunsTrailer DecodeCounts(byte[] recorded)
    {
        var counts = RunsTrailer.Parser.WithDiscardUnknownFields(true).ParseFrom(recorded);
        if (counts.Releases.Count == 0 && counts.RunsDone > 0)
        {
            counts.Releases.Add(new ReleaseRuns { Release = FirstRelease, Runs = counts.RunsDone });
        }

        return counts;
    }

    public static ReleaseRuns Encode(ReleaseShare share) => new() { Release = share.Release, Runs = share.Runs };

    public static ReleaseShare Decode(ReleaseRuns share) => new(share.Release, share.Runs);
}
