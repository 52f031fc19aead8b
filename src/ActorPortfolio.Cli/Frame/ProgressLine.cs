using System.Diagnostics;
using ActorPortfolio.Reports.Text;

namespace ActorPortfolio.Cli.Frame;

/// <summary>
/// Shows how long work is going, on standard error: one line redrawn on a terminal, a line now and then in a log, and
/// nothing for work that ends quickly. It asks for the text on a thread of its own, so the work never waits for it.
/// </summary>
internal sealed class ProgressLine : IDisposable
{
    private static readonly TimeSpan LiveDelay = TimeSpan.FromMilliseconds(400);
    private static readonly TimeSpan LiveInterval = TimeSpan.FromMilliseconds(150);
    private static readonly TimeSpan LogDelay = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LogInterval = TimeSpan.FromSeconds(5);

    private readonly ManualResetEventSlim ended = new(false, spinCount: 0);
    private readonly long started = Stopwatch.GetTimestamp();
    private readonly Func<TimeSpan, string> describe;
    private readonly Func<(long Done, long Total)>? count;
    private readonly Thread? thread;

    /// <param name="describe">Gets the time since the start.</param>
    /// <param name="count">How far the work is, where it can be counted.</param>
    public ProgressLine(Func<TimeSpan, string> describe, Func<(long Done, long Total)>? count = null)
    {
        (this.describe, this.count) = (describe, count);
        if (Diversion.Current is { } diversion)
        {
            diversion.Progress = this;
            return;
        }

        thread = new Thread(Show) { IsBackground = true, Name = "progress" };
        thread.Start();
    }

    public string Text => describe(Stopwatch.GetElapsedTime(started));

    public (long Done, long Total)? Counted => count?.Invoke();

    /// <summary>Such as "120 of 960 runs (12%), about 0:35 left".</summary>
    public static string Count(long done, long total, string things, TimeSpan elapsed) =>
        $"{Cell.Whole(done)} of {Cell.Whole(total)} {things} ({Cell.Whole(100 * done / Math.Max(1, total))}%)"
        + (done > 0 && done < total ? $", about {Clock(elapsed.TotalSeconds * (total - done) / done)} left" : "");

    public static string Clock(double seconds) => (long)Math.Round(seconds) switch
    {
        >= 3600 and var whole => FormattableString.Invariant($"{whole / 3600}:{whole / 60 % 60:00}:{whole % 60:00}"),
        var whole => FormattableString.Invariant($"{whole / 60}:{whole % 60:00}"),
    };

    public void Dispose()
    {
        ended.Set();
        thread?.Join();
        ended.Dispose();
    }

    private void Show()
    {
        if (ended.Wait(LiveDelay) || (!Terminal.IsLive && ended.Wait(LogDelay - LiveDelay)))
        {
            return;
        }

        var live = Terminal.IsLive;
        Action<string> show = live ? Terminal.ShowStatus : Terminal.Note;
        do
        {
            show(Text);
        }
        while (!ended.Wait(live ? LiveInterval : LogInterval));

        if (live)
        {
            Terminal.ShowStatus("");
        }
    }
}
