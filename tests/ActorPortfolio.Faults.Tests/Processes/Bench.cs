namespace ActorPortfolio.Faults.Tests;

/// <summary>Owns what one test makes: files, processes, machines and servers. Only the logs outlive it.</summary>
internal sealed class Bench : IDisposable
{
    private readonly Stack<IDisposable> owned = [];
    private int children;

    public Bench(string name)
    {
        Logs = Path.Combine(Results, name);
        if (Directory.Exists(Logs))
        {
            Directory.Delete(Logs, recursive: true);
        }

        Directory.CreateDirectory(Logs);
        Scratch = Own(new ScratchFolder());
    }

    /// <summary>The build beside the tests, or a published one, which is precompiled.</summary>
    public static string Program { get; } = Environment.GetEnvironmentVariable("FAULTS_PROGRAM") is { Length: > 0 } published
        ? Path.GetFullPath(published, Repository.Root)
        : Path.Combine(AppContext.BaseDirectory, "actorportfolio");

    public static string Results { get; } = Path.Combine(Repository.Root, "artifacts", "faults");

    public string Logs { get; }

    public ScratchFolder Scratch { get; }

    /// <summary>Adds a line to a file of figures in <see cref="Results"/>.</summary>
    public static void Record(string file, string line)
    {
        lock (Results)
        {
            File.AppendAllText(Path.Combine(Results, file), line + "\n");
        }
    }

    public T Own<T>(T thing)
        where T : IDisposable
    {
        owned.Push(thing);
        return thing;
    }

    public Child Start(string name, IEnumerable<string> command) => Own(new Child(Path.Combine(Logs, $"{++children:00}-{name}"), command));

    public Child StartProgram(string name, params IEnumerable<string> args) => Start(name, [Program, .. args]);

    public void Dispose()
    {
        // One thing that fails to end must not keep the others alive.
        if (owned.TryPop(out var last))
        {
            try
            {
                last.Dispose();
            }
            finally
            {
                Dispose();
            }
        }
    }
}
