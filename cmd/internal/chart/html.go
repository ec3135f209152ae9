package chart

import (
	"embed"
	"encoding/base64"
	"encoding/json"
	"html"
	"io"
	"io/fs"
	"path"
	"reflect"
	"strings"

	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
)

var (
	//go:embed web/viewer.html
	viewerMarkup string
	//go:embed web/viewer.css
	viewerStyle string
	//go:embed web/viewer/*.js
	viewerModules embed.FS

	//go:embed web/page.html
	pageLayout string
	//go:embed web/page.css
	pageStyle string
	//go:embed web/page.js
	pageScript string
)

// listData is a List as the page's script reads it.
type listData struct {
	Title   string     `json:"title"`
	Curve   string     `json:"curve,omitempty"`
	Results []planData `json:"results"`
}

// WriteHTML writes a page that needs no other file. It zooms, shows a job's details, and plots the cost against the
// due date for a list that has several. Without scripts it shows the first schedule as a picture.
func WriteHTML(w io.Writer, lists []List) error {
	pages := make([]listData, len(lists))
	for i := range lists {
		pages[i] = newListData(&lists[i])
	}
	// Marshal writes < as \u003c, so no name can end the script element.
	data, err := json.Marshal(pages)
	if err != nil {
		return err
	}
	imports, err := importMap()
	if err != nil {
		return err
	}
	var title, still string
	if len(lists) > 0 {
		var body canvas
		height := drawPanel(&body, newView(&lists[0], 0), 0, 0)
		title, still = pages[0].Title, frame(&body, pictureWidth, height, "Schedule", "")
	}
	// One pass, so that a name which looks like a placeholder stays a name. html/template would do the same, but it
	// turns off the linker's removal of unused methods.
	_, err = strings.NewReplacer(
		"{{title}}", html.EscapeString(title),
		"{{style}}", chartStyle+viewerStyle+pageStyle,
		"{{still}}", still,
		"{{viewer}}", viewerMarkup,
		"{{data}}", string(data),
		"{{imports}}", string(imports),
		"{{script}}", pageScript,
	).WriteString(w, pageLayout)
	return err
}

// importMap holds the viewer's modules, under the names by which they import each other. So they need no bundler.
func importMap() ([]byte, error) {
	names, err := fs.Glob(viewerModules, "web/viewer/*.js")
	if err != nil {
		return nil, err
	}
	imports := map[string]string{}
	for _, name := range names {
		source, err := viewerModules.ReadFile(name)
		if err != nil {
			return nil, err
		}
		imports["chart/"+path.Base(name)] = "data:text/javascript;base64," + base64.StdEncoding.EncodeToString(source)
	}
	return json.Marshal(map[string]map[string]string{"imports": imports})
}

func newListData(list *List) listData {
	page := listData{Title: termtext.Safe(list.Title), Curve: Curve(list, pictureWidth)}
	var jobs *jobsData
	for i := range list.Results {
		data := newPlanData(newView(list, i))
		if jobs != nil && reflect.DeepEqual(jobs, data.Jobs) {
			data.Jobs = nil
		} else {
			jobs = data.Jobs
		}
		page.Results = append(page.Results, data)
	}
	return page
}
