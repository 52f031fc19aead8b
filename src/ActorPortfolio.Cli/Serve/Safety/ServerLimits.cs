using ActorPortfolio.Cli.Clusters;
using ActorPortfolio.Cli.Frame;
using ActorPortfolio.Options;

namespace ActorPortfolio.Cli.Serve.Safety;

/// <summary>How much the server takes on. docs/api.md states every figure.</summary>
internal sealed record ServerLimits(int UploadMegabytes, int Solves)
{
    public const int DefaultUploadMegabytes = 100;
    public const int MostUploadMegabytes = 2000;
    public const int DefaultSolves = 4;
    public const int MostSolves = 256;
    public const int Streams = 500;
    public const int Connections = 2000;

    /// <summary>Room for a file for each asset of the largest market.</summary>
    public const int FormFields = 25_000;

    /// <summary>The forms that may be on their way or waiting, besides those that are being solved.</summary>
    public const int SpareUploads = 32;

    /// <summary>Checks of new experiments and summaries of results. Further ones wait for their turn.</summary>
    public const int Chores = 4;

    public long UploadBytes => UploadMegabytes * 1_000_000L;

    public static ServerLimits Of(Invocation call)
    {
        int? Whole(string name, int most) =>
            call.Text("--" + name) is { } text ? new OptionText(name, text).Whole(1, most) : null;

        return new ServerLimits(
            Whole("max-upload", MostUploadMegabytes) ?? DefaultUploadMegabytes,
            Whole("max-solves", MostSolves) ?? DefaultSolves);
    }
}
