using System.Diagnostics;
using System.Globalization;

namespace ActorPortfolio.Faults.Tests;

/// <summary>
/// A test host: a network, mounts and a host name of its own. The namespaces have no names, and last only as long as a
/// keeper process, which kills whatever runs in them once the test lets go of it or dies.
/// </summary>
internal sealed class Machine : IDisposable
{
    private const string Keeper = """
        trap '' INT TERM HUP
        mount -t sysfs sysfs /sys && ip link set lo up && hostname "$0" && echo ready || exit 1
        read -r nothing
        for process in /proc/[0-9]*; do
          if [ "$process" != /proc/$$ ] && [ "$process/ns/net" -ef /proc/$$/ns/net ]; then kill -9 "${process#/proc/}"; fi
        done
        """;

    private readonly Process keeper;
    private string? root;

    public Machine(string name, string address = "127.0.0.1")
    {
        (Name, Address) = (name, address);
        keeper = Process.Start(new ProcessStartInfo("unshare", ["--net", "--mount", "--uts", "--ipc", "sh", "-c", Keeper, name]) { RedirectStandardInput = true, RedirectStandardOutput = true })!;
        if (keeper.StandardOutput.ReadLine() != "ready")
        {
            throw new InvalidOperationException("Namespaces cannot be made here. This test needs root and iproute2.");
        }
    }

    public string Name { get; }

    public string Address { get; }

    public string KeeperId => keeper.Id.ToString(CultureInfo.InvariantCulture);

    /// <summary>Goes before a command that is to run on this machine.</summary>
    public string[] Prefix => root is null ? Namespaces : [.. Namespaces, "chroot", root];

    public long BytesReceived => long.Parse(File.ReadAllText($"/proc/{KeeperId}/root/sys/class/net/eth0/statistics/rx_bytes"), CultureInfo.InvariantCulture);

    private string[] Namespaces => ["nsenter", "--target", KeeperId, "--net", "--mount", "--uts", "--ipc"];

    public string Run(params IEnumerable<string> command) => Tool.Run([.. Prefix, .. command]);

    /// <summary>Answers every TCP packet to or from these machines with a reset, as a closed port does.</summary>
    public void Refuse(IEnumerable<Machine> others)
    {
        var addresses = string.Join(", ", others.Select(other => other.Address));
        string Chain(string hook, string side) => $$"""
            chain {{hook}} {
              type filter hook {{hook}} priority 0
              ip {{side}} { {{addresses}} } tcp flags & rst == 0 reject with tcp reset
            }
            """;

        Run("nft", $"table ip firewall {{\n{Chain("input", "saddr")}\n{Chain("output", "daddr")}\n}}");
    }

    public void AdmitAll() => Run("nft", "delete table ip firewall");

    /// <summary>How the test reaches a file of this machine.</summary>
    public string PathOf(string path) => $"/proc/{KeeperId}/root{root}{path}";

    /// <summary>Gives it a copy-on-write view of the real root, so that what it installs or deletes stays in its own memory.</summary>
    /// <param name="mountPoint">An empty folder.</param>
    public void TakeOwnDisk(string mountPoint)
    {
        Run("sh", "-ec", """
            mount -t tmpfs disk "$0" && cd "$0" && mkdir upper work root
            mount -t overlay disk -o lowerdir=/,upperdir=upper,workdir=work root
            for folder in proc sys dev; do mount --rbind /$folder root/$folder; done
            for folder in dev/shm run tmp; do mount -t tmpfs memory root/$folder; done
            mount --bind /etc/hosts root/etc/hosts
            """, mountPoint);
        root = Path.Combine(mountPoint, "root");
    }

    /// <summary>Shows it one of the test's own folders.</summary>
    public void Mount(string folder, string at, bool readOnly)
    {
        Directory.CreateDirectory(PathOf(at));
        Tool.Run([.. Namespaces, "mount", "--bind", "-o", readOnly ? "ro" : "rw", folder, root + at]);
    }

    /// <summary>Runs code on a thread that is in this machine's network and mounts, as are the sockets and processes that it opens.</summary>
    public T Inside<T>(Func<T> work) => Task.Factory.StartNew(
        () =>
        {
            using var network = File.OpenHandle($"/proc/{KeeperId}/ns/net");
            using var mounts = File.OpenHandle($"/proc/{KeeperId}/ns/mnt");
            var entered = Libc.Unshare(Libc.CloneFs) == 0 && Libc.SetNamespace((int)network.DangerousGetHandle(), 0) == 0 && Libc.SetNamespace((int)mounts.DangerousGetHandle(), 0) == 0;
            return entered ? work() : throw new InvalidOperationException($"Cannot enter {Name}.");
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default).GetAwaiter().GetResult();

    public void Dispose()
    {
        keeper.StandardInput.Close();
        keeper.WaitForExit();
        keeper.Dispose();
    }
}
