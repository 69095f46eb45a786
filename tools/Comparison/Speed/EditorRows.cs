using System.Diagnostics;
using System.Text;
using System.Text.Json;
using Coco6809.Comparison.Workloads;
using static Coco6809.Comparison.Inputs;

namespace Coco6809.Comparison.Speed;

static class EditorRows
{
    public static Row[] All =>
    [
        new("lsp-edit", "`coco lsp`, from an edit of 12,000 lines to its diagnostics", "lwasm", [Lwasm], RaceEdit),
    ];

    static Race RaceEdit(Bench bench)
    {
        Directory.CreateDirectory(bench.Scratch["project"]);
        File.WriteAllText(
            bench.Scratch["project/coco.toml"], "build = [\"edited.s\"]\ncpu = 6309\ntarget = \"decb\"\n");
        var server = new EditedSource(bench, "project/edited.s", 12_000);
        // Without forwardrefmax, lwasm is too slow on this source to wait for.
        string[] arguments = ["--raw", "--pragma=forwardrefmax", "-oout", "project/edited.s"];
        return new(new Heat(() => new(server.Edit()), () => new(bench.Run(Lwasm, arguments))))
        {
            LapsPerRound = 20,
            Check = () => KeepsItsSize(bench),
        };
    }

    /// <summary>Compares the most memory that the second and the last thousand of 10,000 edits take.</summary>
    static bool KeepsItsSize(Bench bench)
    {
        const double Noise = 1.1;
        using var server = new EditedSource(bench, "small.s", 1000);
        long[] peaks =
            [.. Enumerable.Range(0, 10_000).Select(_ => server.MemoryAfterEdit()).Chunk(1000).Select(Enumerable.Max)];
        Console.Error.WriteLine($"lsp-edit: {peaks[1] >> 20} MB after 2,000 edits, {peaks[^1] >> 20} MB after 10,000");
        return peaks[^1] <= peaks[1] * Noise;
    }

    /// <summary>A server with one source open. It ends with its input, so at the latest with this program.</summary>
    sealed class EditedSource : IDisposable
    {
        readonly Process server;
        readonly Stream output;
        readonly string uri;
        int version;

        public EditedSource(Bench bench, string name, int lines)
        {
            string text = "edited equ 0\n" + LargeSource.Generate(lines);
            File.WriteAllText(bench.Scratch[name], text);
            uri = new Uri(bench.Scratch[name]).AbsoluteUri;
            server = Process.Start(
                new ProcessStartInfo(bench[Coco], "lsp")
                {
                    RedirectStandardInput = true,
                    RedirectStandardOutput =
                    true
                })!;
            output = new BufferedStream(server.StandardOutput.BaseStream);
            Exchange(new { id = 1, method = "initialize", @params = new { } });
            Exchange(
                new { method = "textDocument/didOpen", @params = new { textDocument = new { uri, version, text } } });
        }

        public Child Edit()
        {
            var range = new { start = new { line = 0, character = 11 }, end = new { line = 0, character = 99 } };
            object[] contentChanges = [new { range, text = $"{++version}" }];
            var (cpu, began) = (server.TotalProcessorTime, Stopwatch.GetTimestamp());
            string answer = Exchange(new
            {
                method = "textDocument/didChange",
                @params = new { textDocument = new { uri, version }, contentChanges },
            });
            var elapsed = Stopwatch.GetElapsedTime(began);
            server.Refresh();
            // After an error the analysis is left out, which would flatter the time.
            return answer.Contains($"\"version\":{version}") && !answer.Contains("\"severity\":1")
                ? new(0, "", "", elapsed, server.TotalProcessorTime - cpu)
                : throw new ComparisonException($"the server's answer to an edit was {answer}");
        }

        public long MemoryAfterEdit()
        {
            Edit();
            return server.WorkingSet64;
        }

        public void Dispose()
        {
            server.StandardInput.Close();
            server.Dispose();
        }

        string Exchange(object message)
        {
            string json = JsonSerializer.Serialize(message), header = "";
            server.StandardInput.Write($"Content-Length: {json.Length}\r\n\r\n{json}");
            while (!header.EndsWith("\r\n\r\n", StringComparison.Ordinal))
                header += output.ReadByte() is >= 0 and var next
                    ? (char)next
                    : throw new ComparisonException("the server ended");
            byte[] body = new byte[int.Parse(header.Split(':')[1])];
            output.ReadExactly(body);
            return Encoding.UTF8.GetString(body);
        }
    }
}
