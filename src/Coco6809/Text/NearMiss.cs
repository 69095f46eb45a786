namespace Coco6809.Text;

/// <summary>Finds the name that a mistyped one was probably meant to be.</summary>
static class NearMiss
{
    const int LongestCompared = 100, MostCandidates = 50_000;

    /// <summary>The closest candidate, ignoring case, or null if none is close enough to suggest.</summary>
    public static string? Find(string typed, IEnumerable<string> candidates)
    {
        if (typed.Length > LongestCompared)
            return null;
        string? best = null;
        int allowed = Math.Min(typed.Length / 3, 3);
        foreach (string candidate in candidates.Take(MostCandidates))
        {
            if (Math.Abs(candidate.Length - typed.Length) > allowed || candidate == typed)
                continue;
            int distance = Distance(typed, candidate);
            if (distance <= allowed)
                (best, allowed) = (candidate, distance - 1);
        }
        return best;
    }

    /// <summary>Edits needed, where swapping two neighbours is one edit.</summary>
    static int Distance(string a, string b)
    {
        Span<int> older = stackalloc int[b.Length + 1];
        Span<int> previous = stackalloc int[b.Length + 1];
        Span<int> current = stackalloc int[b.Length + 1];
        for (int j = 0; j <= b.Length; j++)
            previous[j] = j;
        for (int i = 1; i <= a.Length; i++)
        {
            current[0] = i;
            for (int j = 1; j <= b.Length; j++)
            {
                int replace = previous[j - 1] + (Same(a[i - 1], b[j - 1]) ? 0 : 1);
                current[j] = Math.Min(replace, Math.Min(previous[j], current[j - 1]) + 1);
                if (i > 1 && j > 1 && Same(a[i - 1], b[j - 2]) && Same(a[i - 2], b[j - 1]))
                    current[j] = Math.Min(current[j], older[j - 2] + 1);
            }
            previous.CopyTo(older);
            current.CopyTo(previous);
        }
        return previous[b.Length];
    }

    static bool Same(char a, char b) => char.ToLowerInvariant(a) == char.ToLowerInvariant(b);
}
