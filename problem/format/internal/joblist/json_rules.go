package joblist

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/assemble"
	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/jsonview"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// This file takes the rules of format 3 out of JSON objects, before their other keys are bound.

// jsonFormat is what the objects around the jobs at hand have said.
type jsonFormat struct {
	factory     bool // they are in format 3
	changeovers bool
}

func isListRule(key string) bool { return new(assemble.ListRules).Member(key) != nil }

// takeListRules also decides whether the list is in format 3: it says so, or has rules that no other format knows.
func (c *collector) takeListRules(rec *intake.Record) (rules assemble.ListRules, err error) {
	for i, key := range rec.Keys {
		c.factory = c.factory || isListRule(key) && rec.Values[i].IsArray() || (key == own.MoveCostKey || key == own.SwitchCostKey) && !rec.Values[i].IsNull()
		if c.roleOfKey(key) == schema.Version {
			version, _ := intake.PositionOf(rec.Row.Cells[i].Text)
			c.factory = c.factory || version == own.FactoryVersion
		}
	}
	if c.factory {
		if err := take(rec, rules.Member); err != nil {
			return rules, &source.Error{Line: rec.Row.Line, Err: err}
		}
	}
	c.changeovers = c.changeovers || !rules.Changeovers.IsNull()
	return rules, nil
}

// take also drops the keys that are marked as ignored, which would otherwise be bound by their words.
func take(rec *intake.Record, member func(key string) *jsonview.Value) error {
	for i, key := range rec.Keys {
		if isMarked(key) {
			rec.Drop(i)
		} else if place := member(key); place != nil {
			if *place != (jsonview.Value{}) {
				return fmt.Errorf("the key %s is given twice", message.Quote(key))
			}
			*place = rec.Values[i]
			rec.Drop(i)
		}
	}
	return nil
}

var (
	dueRoles     = []schema.Role{schema.Due, schema.DueFrom, schema.DueTo}
	pricingRoles = append([]schema.Role{schema.Alpha, schema.Beta, schema.Penalty}, dueRoles...)
)

func (c *collector) roleOfKey(key string) schema.Role {
	role, known := c.keyRoles[key]
	if known {
		return role
	}
	if role, known = c.Choice.RoleOf(key); !known {
		role = claim.Of(key).Role
	}
	if c.keyRoles == nil || len(c.keyRoles) > table.MaxColumns {
		c.keyRoles = map[string]schema.Role{}
	}
	c.keyRoles[key] = role
	return role
}

// states reports whether a job has a value for one of some roles.
func (c *collector) states(job *jsonview.Members, roles []schema.Role) bool {
	for i, key := range job.Keys {
		if !job.Values[i].IsNull() && slices.Contains(roles, c.roleOfKey(key)) {
			return true
		}
	}
	return false
}

// allowsFreeJobs reports whether a job that states neither a penalty nor a due date has none. It has both if the list has
// one due date, or if it has penalties for all jobs and leaves the due date to a flag.
func (c *collector) allowsFreeJobs(items jsonview.Cursor, given claim.Table) bool {
	if !c.factory || c.settings[assemble.Due] != nil || c.settings[assemble.Window] != nil {
		return false
	}
	if !given.EarlyCost && !given.LateCost {
		return true
	}
	var job jsonview.Members
	for item := range items.All {
		if item.IsObject() && job.Read(item, table.MaxColumns) == nil && c.states(&job, dueRoles) {
			return true
		}
	}
	return false
}

// makeFree gives penalties of 0 to a job that states neither a penalty nor a due date, and reports whether it is one.
func (c *collector) makeFree(rec *intake.Record) bool {
	if c.states(&rec.Members, pricingRoles) {
		return false
	}
	for i, key := range rec.Keys {
		if key != "" && rec.Values[i].IsNull() && slices.Contains(pricingRoles, c.roleOfKey(key)) {
			rec.Drop(i)
		}
	}
	zero := table.Cell{Text: "0", Kind: table.Number}
	rec.Keys, rec.Row.Cells = append(rec.Keys, "alpha", "beta"), append(rec.Row.Cells, zero, zero)
	return true
}

// A key cannot be a rule if it is made of remarks. One that has a word of kinds could be meant as the family.
var (
	remarks = strings.Fields(`at author best bound by client code comment comments created customer description drawing generated generator
		id info known label license licence lower memo meta metadata name no note notes number objective optimum order price ref reference
		remark remarks revenue schema seed source tag tags text title upper url version`)
	kinds = strings.Fields("article color colour item part product sku")
)

func madeOf(key string, vocabularies ...[]string) bool {
	words, known := schema.Words(key), slices.Concat(vocabularies...)
	return len(words) > 0 && schema.Key(key) != "at" && schema.Key(key) != "by" &&
		!slices.ContainsFunc(words, func(word string) bool { return !slices.Contains(known, word) })
}

func isMarked(key string) bool {
	return strings.IndexAny(key, "_$#/") == 0 || strings.HasPrefix(key, "x-")
}

// isRemark reports whether a key is plainly no rule, so that format 3 may ignore it.
func isRemark(key string) bool { return madeOf(key, remarks) }

func unknownKey(key string, known ...string) error {
	return fmt.Errorf("the key %s could be a rule, and format 3 has none of that name here; its rules are %s. To have it ignored, call it %s",
		message.Quote(key), strings.Join(known, ", "), message.Quote("_"+key))
}

// refuseListKeys fails if a list in format 3 would lose what may be a rule.
func (c *collector) refuseListKeys(rec *intake.Record, ignored []string) error {
	for i, key := range rec.Keys {
		if c.factory && slices.Contains(ignored, key) && !isRemark(key) {
			return &source.Error{Line: rec.Values[i].Line(), Err: unknownKey(key,
				"machines", "breaks", own.PausesKey, own.ChangeoversKey, own.MountedKey, own.MoveCostKey, own.SwitchCostKey)}
		}
	}
	return nil
}

// refuseJobKeys is refuseListKeys for a job. It also refuses a key that was bound by a mere guess.
func (c *collector) refuseJobKeys(rec *intake.Record, s *assemble.Source, rules assemble.StatedJob) error {
	if !c.factory {
		return nil
	}
	if c.vetted == nil {
		c.vetted = map[vettedKey]bool{}
	}
	for i, key := range rec.Keys {
		vetted := vettedKey{s, i, c.changeovers && rules.Family.IsNull()}
		if c.vetted[vetted] || rec.Row.Cells[i].Empty() {
			continue
		}
		_, named := c.Choice.RoleOf(key)
		used := s.RoleAt(i) != schema.None.String() && claim.Of(key).Fit != schema.Hint && claim.Of(key).Role != schema.None
		harmless := isRemark(key) || !vetted.lacksFamily && madeOf(key, remarks, kinds)
		// A sheet's rules, and leaving out a finished job, would change what the jobs' numbers refer to.
		role := s.RoleOf(i)
		ofSheets := role == schema.Done || role.Field().Rule && (role != schema.Status || s.IsFinished(&rec.Row))
		if ofSheets || !named && !used && !harmless {
			return unknownKey(key, "release", own.FamilyKey, own.DeadlineKey, own.PinKey, own.AfterKey, own.PreviousKey)
		}
		c.vetted[vetted] = role != schema.Status
	}
	return nil
}

// vettedKey is a key of some jobs that refuseJobKeys has let pass.
type vettedKey struct {
	source      *assemble.Source
	column      int
	lacksFamily bool // though the list has changeovers
}
