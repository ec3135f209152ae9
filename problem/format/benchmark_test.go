package format_test

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/problem/generate"
)

// orLibrary returns the lists of OR-Library's seven files.
func orLibrary() (files [][]format.JobList) {
	for _, n := range []int{10, 20, 50, 100, 200, 500, 1000} {
		lists := make([]format.JobList, 10)
		for k := range lists {
			lists[k].Jobs = generate.ORLibrary(n, k+1)
		}
		files = append(files, lists)
	}
	return files
}

func million(named bool) []format.JobList {
	jobs := generate.ORLibrary(1_000_000, 1)
	for j := 0; named && j < len(jobs); j++ {
		jobs[j].Name = fmt.Sprint("Part ", j)
	}
	return []format.JobList{{Jobs: jobs}}
}

func benchmarkReading(b *testing.B, kind format.Kind, contents ...[]format.JobList) {
	var files []string
	for _, lists := range contents {
		files = append(files, writtenJobs(b, kind, lists))
	}
	b.ReportAllocs()
	for b.Loop() {
		for _, file := range files {
			if _, _, err := format.ReadJobs(strings.NewReader(file), "f", format.Options{}); err != nil {
				b.Fatal(err)
			}
		}
	}
}

func BenchmarkReadORLibrary(b *testing.B)   { benchmarkReading(b, format.ORLibrary, orLibrary()...) }
func BenchmarkReadMillionRows(b *testing.B) { benchmarkReading(b, format.ORLibrary, million(false)) }
func BenchmarkReadMillionCSV(b *testing.B)  { benchmarkReading(b, format.CSV, million(true)) }
func BenchmarkReadMillionJSON(b *testing.B) { benchmarkReading(b, format.JSON, million(true)) }

func BenchmarkReadWorkbook10000(b *testing.B) {
	benchmarkReading(b, format.XLSX, []format.JobList{{Jobs: generate.ORLibrary(10_000, 1)}})
}

func resultsOf(b *testing.B, factors []string, files ...[]format.JobList) (results []format.Result) {
	for _, lists := range files {
		for k := range lists {
			for _, factor := range factors {
				in, err := lists[k].WithDueFactor(decimal(b, factor))
				if err != nil {
					b.Fatal(err)
				}
				results = append(results, inOrder(b, k+1, in))
			}
		}
	}
	return results
}

func writeAll(b *testing.B, w io.Writer, kind format.Kind, results []format.Result) {
	writer, _ := format.NewResultWriter(w, kind)
	for _, result := range results {
		if err := writer.Write(result); err != nil {
			b.Fatal(err)
		}
	}
}

func benchmarkWriting(b *testing.B, kind format.Kind, results []format.Result) {
	b.ReportAllocs()
	for b.Loop() {
		writeAll(b, io.Discard, kind, results)
	}
}

func BenchmarkWrite280JSON(b *testing.B) {
	benchmarkWriting(b, format.JSON, resultsOf(b, []string{"0.2", "0.4", "0.6", "0.8"}, orLibrary()...))
}

func BenchmarkWriteMillionJSON(b *testing.B) {
	benchmarkWriting(b, format.JSON, resultsOf(b, []string{"0.4"}, million(false)))
}

func BenchmarkWriteMillionCSV(b *testing.B) {
	benchmarkWriting(b, format.CSV, resultsOf(b, []string{"0.4"}, million(true)))
}

func BenchmarkPlaceMillionJSON(b *testing.B) {
	results := resultsOf(b, []string{"0.4"}, million(false))
	var file bytes.Buffer
	writeAll(b, &file, format.JSON, results)
	b.ReportAllocs()
	for b.Loop() {
		solutions, _, err := format.ReadSolutions(bytes.NewReader(file.Bytes()), "f", format.Options{})
		if err == nil {
			_, err = solutions[0].Place(results[0].Instance)
		}
		if err != nil {
			b.Fatal(err)
		}
	}
}
